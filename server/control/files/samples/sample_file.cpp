#include "control/files/samples/sample_file.h"

#include <sndfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>
#include <span>
#include <system_error>

#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr float kLoudestSampleValue = 16;  // a file of floats may pass full scale

class SoundFileReader {
 public:
  explicit SoundFileReader(const std::filesystem::path& path) {
    if (::access(path.c_str(), R_OK) != 0) {
      throw BadInput("it cannot be read: {}", std::generic_category().message(errno));
    }
    static std::mutex mutex;  // libsndfile keeps the reason for a failed opening in a global
    const std::lock_guard lock(mutex);
    file_.reset(sf_open(path.c_str(), SFM_READ, &info_));
    if (!file_) throw BadInput("it is damaged, or no sound file ({})", sf_strerror(nullptr));
    block_.resize(std::max<std::size_t>(kBlockValues / channels(), 1) * channels());
  }

  const SF_INFO& info() const { return info_; }
  std::size_t channels() const { return static_cast<std::size_t>(info_.channels); }

  // Some frames, interleaved. None at the end.
  std::span<const float> read() {
    const auto wanted = static_cast<sf_count_t>(block_.size() / channels());
    const sf_count_t frames =
        std::max<sf_count_t>(sf_readf_float(file_.get(), block_.data(), wanted), 0);
    return {block_.data(), static_cast<std::size_t>(frames) * channels()};
  }

  // The first that lies within the sound.
  std::optional<SampleLoop> loop(std::size_t frames) const {
    SF_INSTRUMENT instrument{};
    if (sf_command(file_.get(), SFC_GET_INSTRUMENT, &instrument, sizeof instrument) == SF_FALSE) {
      return std::nullopt;
    }
    const std::span loops(instrument.loops);
    for (const auto& each :
         loops.first(std::min<std::size_t>(instrument.loop_count, loops.size()))) {
      const std::size_t end = std::min<std::size_t>(each.end, frames);
      if (each.mode != SF_LOOP_NONE && each.start < end) return SampleLoop{each.start, end};
    }
    return std::nullopt;
  }

  // libsndfile shortens a WAV or AIFF to what is there, and says so only in its log.
  bool isCutOff() const {
    constexpr double kUnknownLength = 0x7F000000;  // and above: written to a pipe
    std::array<char, 4096> log{};
    sf_command(file_.get(), SFC_GET_LOG_INFO, log.data(), log.size() - 1);
    for (std::string_view rest(log.data()); !rest.empty();) {
      std::string_view line = takeLine(rest);
      const std::string_view chunk = takeWord(line);
      if ((chunk != "data" && chunk != "SSND") || takeWord(line) != ":") continue;
      const auto claimed = parseNumber(takeWord(line));
      if (claimed && *claimed < kUnknownLength && takeWord(line) == "(should") return true;
    }
    return false;
  }

 private:
  static constexpr std::size_t kBlockValues = 2048;

  SF_INFO info_{};
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file_{nullptr, sf_close};
  std::vector<float> block_;
};

bool fitsIn(std::size_t maxBytes, const SampleFormat& format) {
  return format.frames <= Sample::kMaxFrames &&
         Sample::bytesFor(format) + format.frames * format.channels * sizeof(float) <= maxBytes;
}

double longestSecondsIn(std::size_t maxBytes, SampleFormat format) {
  std::size_t fitting = 0;
  for (std::size_t step = Sample::kMaxFrames; step > 0; step /= 2) {
    format.frames = fitting + step;
    if (fitsIn(maxBytes, format)) fitting += step;
  }
  return static_cast<double>(fitting) / format.rate;
}

SampleFormat formatOf(SoundFileReader& reader, std::size_t maxBytes) {
  const SF_INFO& info = reader.info();
  SampleFormat format{reader.read().size() / reader.channels(),
                      std::min<std::size_t>(reader.channels(), 2),
                      static_cast<double>(info.samplerate)};
  if (format.frames == 0) {
    throw BadInput("{}", info.frames == 0 ? "it is empty" : "it is damaged, or empty");
  }
  if (info.frames != SF_COUNT_MAX) {
    format.frames = static_cast<std::size_t>(info.frames);
  } else {  // the header does not say
    for (std::size_t more = 1; more > 0 && fitsIn(maxBytes, format); format.frames += more) {
      more = reader.read().size() / reader.channels();
    }
  }
  if (!fitsIn(maxBytes, format)) {
    throw BadInput(
        "it is too long; at its rate and channels the limit is {:.1f} s, which grows with "
        "sample_memory",
        longestSecondsIn(maxBytes, format));
  }
  format.loop = reader.loop(format.frames);
  return format;
}

}  // namespace

std::optional<FileVersion> versionOfFile(const std::filesystem::path& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  const auto microseconds = [](const timespec& time) {
    return std::int64_t{time.tv_sec} * 1000000 + time.tv_nsec / 1000;
  };
  return FileVersion{static_cast<std::int64_t>(status.st_ino), status.st_size,
                     microseconds(status.st_mtim), microseconds(status.st_ctim)};
}

SampleFile inspectSampleFile(const std::filesystem::path& path, const FileVersion& version,
                             std::size_t maxBytes) {
  SampleFile file{path, version};
  try {
    if (version[1] == 0) throw BadInput("it is empty");
    SoundFileReader reader(path);
    file.format = formatOf(reader, maxBytes);
    if (reader.isCutOff()) file.fault = "it is cut off; what there is of it plays";
  } catch (const BadInput& error) {
    file.fault = std::string(kLeftOut) + error.what();
  }
  return file;
}

SampleAudio decodeSampleFile(const SampleFile& file) {
  const SampleFormat& format = file.format;
  SoundFileReader reader(file.path);
  if (std::min<std::size_t>(reader.channels(), 2) != format.channels ||
      reader.info().samplerate != format.rate) {
    throw BadInput("it has just been replaced");
  }
  SampleAudio audio{std::vector<float>(format.frames * format.channels)};
  std::size_t filled = 0;
  std::size_t mended = 0;
  for (auto block = reader.read(); !block.empty() && filled < audio.values.size();
       block = reader.read()) {
    for (std::size_t at = 0; at < block.size() && filled < audio.values.size();
         at += reader.channels()) {
      for (const float value : block.subspan(at, format.channels)) {
        const float usable =
            std::isfinite(value) ? std::clamp(value, -kLoudestSampleValue, kLoudestSampleValue) : 0;
        mended += usable != value ? 1 : 0;
        audio.values[filled++] = usable;
      }
    }
  }
  if (filled == 0) throw BadInput("it is damaged");
  if (filled < audio.values.size()) {
    const std::size_t frames = filled / format.channels;
    audio.fault =
        fmt::format("it is damaged or cut off, so it is silent after {:.2f} of its {:.2f} s",
                    static_cast<double>(frames) / format.rate, format.seconds());
  } else if (mended > 0) {
    audio.fault = fmt::format(
        "{} of its values are no numbers or far beyond full scale, and were mended", mended);
  }
  return audio;
}

}  // namespace descant
