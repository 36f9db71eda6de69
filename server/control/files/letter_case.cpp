#include "control/files/letter_case.h"

#include <clocale>
#include <cwctype>

#include "protocol/text/text.h"
#include "protocol/text/utf8.h"

namespace descant {

std::string foldCase(std::string_view name) {
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (unicode == nullptr || !isValidUtf8(name)) return lowercase(name);
  std::string folded;
  while (!name.empty()) {
    const Utf8Character letter = firstCharacter(name);
    // By way of the capital, since two small letters may share one, as the Greek sigmas do.
    appendUtf8(folded, towlower_l(towupper_l(letter.code, unicode), unicode));
    name.remove_prefix(letter.bytes);
  }
  return folded;
}

}  // namespace descant
