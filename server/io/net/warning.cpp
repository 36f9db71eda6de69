#include "io/net/warning.h"

#include "io/service/log.h"

namespace descant {

void RareWarning::log(std::string_view text) {
  const auto now = std::chrono::steady_clock::now();
  if (now < quietUntil_) return;
  quietUntil_ = now + std::chrono::seconds(5);
  logWarning("{}", text);
}

}  // namespace descant
