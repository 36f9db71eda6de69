#include "io/files/render.h"

#include <unistd.h>

#include <chrono>
#include <cstdio>

#include "control/files/waves/wave_file.h"
#include "control/files/waves/wave_library.h"
#include "io/files/output_file.h"
#include "io/files/sound_file.h"
#include "protocol/bad_input.h"

namespace descant {
namespace {

// One line on a terminal, rewritten a few times a second and gone at the end.
class RenderProgress {
 public:
  explicit RenderProgress(double totalSeconds) : totalSeconds_(totalSeconds) {}
  ~RenderProgress() { erase(); }
  RenderProgress(const RenderProgress&) = delete;
  RenderProgress& operator=(const RenderProgress&) = delete;

  void show(double seconds) {
    if (!isTerminal_ || Clock::now() < next_) return;
    next_ = Clock::now() + std::chrono::milliseconds(100);
    const double total = std::max({seconds, totalSeconds_, 1e-3});
    put(fmt::format("\rrendering {:.0f}%: {:.1f} of {:.1f} s\x1b[K", 100 * seconds / total, seconds,
                    total));
    isShown_ = true;
  }

  void warn(const std::string& text) {
    erase();
    put("warning: " + text + "\n");
  }

 private:
  using Clock = std::chrono::steady_clock;

  static void put(const std::string& text) { std::fputs(text.c_str(), stderr); }

  void erase() {
    if (isShown_) std::fputs("\r\x1b[K", stderr);
    isShown_ = false;
  }

  double totalSeconds_;
  bool isTerminal_ = isatty(STDERR_FILENO) != 0;
  bool isShown_ = false;
  Clock::time_point next_;
};

}  // namespace

void render(const RenderOptions& options) {
  std::vector<Score> scores;
  double length = 0;
  for (const std::filesystem::path& given : options.inputs) {
    const std::filesystem::path input = given == "-" ? "/dev/stdin" : given;
    std::error_code absent;
    if (std::filesystem::is_regular_file(input, absent) &&
        std::filesystem::equivalent(input, options.output, absent)) {
      throw BadInput("{}: the output would replace this input", input.string());
    }
    length = std::max(length, scores.emplace_back(readScore(input)).length());
  }

  SoundFileWriter file(options.output, options.engine.rate, 2 * options.engine.outputs,
                       options.format);
  RenderProgress progress(options.duration.value_or(length));
  std::uint64_t written = 0;
  const auto write = [&](std::span<const float* const> channels, std::size_t frames) {
    file.write(channels, frames);
    written += frames;
    progress.show(static_cast<double>(written) / options.engine.rate);
  };
  playOffline(scores, options,
              {.sound = write, .warn = [&](const std::string& text) { progress.warn(text); }});
  file.finish();
}

void exportWave(std::string_view name, const std::filesystem::path& path, const Folders& folders) {
  const auto cycle = WaveLibrary(folders).cycle(std::string(name), waveCycleSize(path));
  const auto bytes = encodeWaveCycle(cycle, path);
  OutputFile file(path);
  file.append(bytes);
  file.commit();
}

}  // namespace descant
