// Where a test's input files come from. The generated ones are always there. The public ones were
// saved by other programs, and are present only if they lie beside the checkout.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>

namespace descant::test {

enum class Origin { Generated, Public };

inline const std::filesystem::path kPublicFolder = DESCANT_SOURCE_DIR "/../shared/data";

class ExampleFilesTest : public testing::TestWithParam<Origin> {
 protected:
  void SetUp() override {
    if (isPublic() && !exists(kPublicFolder)) GTEST_SKIP() << "the public test files are absent";
  }

  static bool isPublic() { return GetParam() == Origin::Public; }
};

inline std::string originName(const testing::TestParamInfo<Origin>& origin) {
  return origin.param == Origin::Public ? "Public" : "Generated";
}

#define TEST_ON_BOTH_ORIGINS(Suite) \
  INSTANTIATE_TEST_SUITE_P(         \
      , Suite, testing::Values(test::Origin::Generated, test::Origin::Public), test::originName)

}  // namespace descant::test
