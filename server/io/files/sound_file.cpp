#include "io/files/sound_file.h"

#include <sndfile.h>
#include <strings.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <span>

#include "io/files/wav.h"
#include "protocol/bad_input.h"

namespace descant {

namespace {

constexpr std::size_t kFramesPerWrite = 8192;
constexpr std::size_t kMaxFlacChannels = 8;

}  // namespace

// Gives libsndfile our own file, so that it never opens, truncates or seeks in a pipe itself.
class SoundFileWriter::FlacEncoder {
 public:
  FlacEncoder(OutputFile& file, std::uint32_t rate, std::size_t channels, SampleEncoding format)
      : file_(file) {
    SF_VIRTUAL_IO io{.get_filelen = tell, .seek = seek, .write = store, .tell = tell};
    SF_INFO info{.samplerate = static_cast<int>(rate),
                 .channels = static_cast<int>(channels),
                 .format = SF_FORMAT_FLAC |
                           (format == SampleEncoding::S16 ? SF_FORMAT_PCM_16 : SF_FORMAT_PCM_24)};
    sound_.reset(sf_open_virtual(&io, SFM_WRITE, &info, this));
    check(sound_ != nullptr);
    sf_command(sound_.get(), SFC_SET_CLIPPING, nullptr, SF_TRUE);
  }

  void write(std::span<const float> samples) {
    const auto count = static_cast<sf_count_t>(samples.size());
    check(sf_write_float(sound_.get(), samples.data(), count) == count);
  }

  void finish() {
    sf_command(sound_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);  // even with no frames
    check(sf_close(sound_.release()) == 0);
  }

 private:
  static sf_count_t tell(void* self) { return static_cast<FlacEncoder*>(self)->position_; }

  static sf_count_t seek(sf_count_t offset, int whence, void* self) {
    auto& encoder = *static_cast<FlacEncoder*>(self);
    if (whence == SEEK_CUR) offset += encoder.position_;
    if (whence == SEEK_END) offset += encoder.length_;
    return encoder.position_ = offset;
  }

  static sf_count_t store(const void* data, sf_count_t count, void* self) {
    auto& encoder = *static_cast<FlacEncoder*>(self);
    const std::span bytes(static_cast<const std::uint8_t*>(data), count);
    try {
      if (encoder.position_ == encoder.length_) {
        encoder.file_.append(bytes);
        encoder.length_ += count;
      } else {
        encoder.file_.revise(encoder.position_, bytes);
      }
    } catch (...) {  // must not pass through C
      encoder.failure_ = std::current_exception();
      return 0;
    }
    encoder.position_ += count;
    return count;
  }

  void check(bool succeeded) const {
    if (failure_) std::rethrow_exception(failure_);
    if (!succeeded) throw BadInput("{}: {}", file_.name(), sf_strerror(sound_.get()));
  }

  OutputFile& file_;
  sf_count_t position_ = 0;
  sf_count_t length_ = 0;
  std::exception_ptr failure_;
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound_{nullptr, sf_close};
};

SoundFileWriter::Container SoundFileWriter::containerOf(const std::filesystem::path& path,
                                                        std::size_t channels,
                                                        std::optional<SampleEncoding> format) {
  if (path == "-") return Container::Raw;
  const std::string extension = path.extension();
  if (extension.empty() || strcasecmp(extension.c_str(), ".wav") == 0) return Container::Wav;
  if (strcasecmp(extension.c_str(), ".flac") != 0) {
    throw BadInput("{}: the output must end in .wav or .flac, or be - for raw samples",
                   path.string());
  }
  if (format == SampleEncoding::F32) {
    throw BadInput("{}: FLAC cannot hold f32 samples; use s24 or s16", path.string());
  }
  if (channels > kMaxFlacChannels) {
    throw BadInput("{}: FLAC holds {} pairs of outputs at most; use .wav", path.string(),
                   kMaxFlacChannels / 2);
  }
  return Container::Flac;
}

SoundFileWriter::SoundFileWriter(const std::filesystem::path& path, double rate,
                                 std::size_t channels, std::optional<SampleEncoding> format)
    : container_(containerOf(path, channels, format)),
      format_(format.value_or(container_ == Container::Flac ? SampleEncoding::S24
                                                            : SampleEncoding::F32)),
      rate_(std::lround(rate)),
      channels_(channels),
      file_(path),
      samples_(channels * kFramesPerWrite) {
  if (container_ == Container::Wav) file_.append(wavHeader(rate_, format_, std::nullopt, channels));
  if (container_ == Container::Flac)
    flac_ = std::make_unique<FlacEncoder>(file_, rate_, channels, format_);
}

SoundFileWriter::~SoundFileWriter() = default;

void SoundFileWriter::write(std::span<const float* const> channels, std::size_t frames) {
  for (std::size_t done = 0; done < frames;) {
    const std::size_t count = std::min(frames - done, kFramesPerWrite - buffered_);
    for (std::size_t channel = 0; channel < channels_; ++channel) {
      float* out = &samples_[channels_ * buffered_ + channel];
      for (std::size_t i = 0; i < count; ++i) out[channels_ * i] = channels[channel][done + i];
    }
    done += count;
    buffered_ += count;
    if (buffered_ == kFramesPerWrite) flush();
  }
}

void SoundFileWriter::flush() {
  const std::span<const float> samples(samples_.data(), channels_ * buffered_);
  if (flac_) {
    flac_->write(samples);
  } else {
    file_.append(encodeSamples(samples, format_, bytes_));
  }
  frames_ += buffered_;
  buffered_ = 0;
}

void SoundFileWriter::finish() {
  flush();
  if (container_ == Container::Wav) file_.revise(0, wavHeader(rate_, format_, frames_, channels_));
  if (flac_) flac_->finish();
  file_.commit();
}

}  // namespace descant
