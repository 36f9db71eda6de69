// Sets keys in the [network] table of a config, and leaves its other lines as they are.
#pragma once

#include <string>

namespace descant::ctl {

// These throw BadInput ("file:line: cause").
class ConfigText {
 public:
  ConfigText(std::string text, std::string fileName);

  const std::string& text() const { return text_; }
  bool listensOnlyToItself() const;
  // `value` is in TOML.
  void setInNetwork(const std::string& key, const std::string& value);

 private:
  std::string text_;
  std::string fileName_;
};

}  // namespace descant::ctl
