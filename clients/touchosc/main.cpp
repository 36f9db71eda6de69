// Writes the TouchOSC layout of a part to standard output.
#include <unistd.h>
#include <zlib.h>

#include <cmath>
#include <cstdio>
#include <vector>

#include "layout.h"
#include "protocol/parameters/parameter_id.h"
#include "protocol/text/text.h"

int main(int count, char** arguments) {
  const double part = count > 1 ? descant::parseNumber(arguments[1]).value_or(0) : 1;
  if (count > 2 || part < 1 || part > descant::kParts || part != std::floor(part) ||
      isatty(STDOUT_FILENO) != 0) {
    std::fputs("Usage: descant-touchosc [PART, 1 to 16] > FILE.tosc\n", stderr);
    return 2;
  }
  const std::string xml = descant::tosc::makeLayout(static_cast<std::size_t>(part) - 1);
  uLongf size = compressBound(xml.size());
  std::vector<Bytef> packed(size);
  if (compress2(packed.data(), &size, reinterpret_cast<const Bytef*>(xml.data()), xml.size(),
                Z_BEST_COMPRESSION) != Z_OK ||
      std::fwrite(packed.data(), 1, size, stdout) != size || std::fflush(stdout) != 0) {
    std::perror("descant-touchosc: cannot write the layout");
    return 1;
  }
  return 0;
}
