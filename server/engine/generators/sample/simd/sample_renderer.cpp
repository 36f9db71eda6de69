// The voices' audio, with a sample as its generator.
#include "engine/generators/sample/sample_state.h"
#include "engine/generators/sample/simd/sample_reads.h"
#include "engine/patch/patch.h"
#include "engine/voice/simd/render_voices.h"

HWY_BEFORE_NAMESPACE();
namespace descant::HWY_NAMESPACE {
namespace {

// Above half the rate a partial folds back, which is harmless until it lands below 20 kHz.
float highestHertzAt(float rate) {
  return rate > 56000 ? rate / 2 : std::max(rate - 20000, rate * 0.546F);
}

bool usesFilters(const ParameterSet& parameters) {
  return parameters.as<FilterType>(param::filter<"type">(0)) != FilterType::Off ||
         parameters.as<FilterType>(param::filter<"type">(1)) != FilterType::Off;
}

// The samples of one block.
class SampleBlock {
 public:
  HWY_INLINE explicit SampleBlock(const Block& block)
      : block_(block),
        rows_(sampleRowsOf(block.group)),
        loops_(block.pass.parameters.as<SampleMode>(param::sample<"mode">()) == SampleMode::Loop),
        usesFileLoop_(std::get<SampleSound>(block.pass.patch.sound.generator).usesFileLoop),
        highestHertz_(highestHertzAt(block.pass.rate)) {
    const Vector octaves = (all(69) - block.parameter(param::sample<"root">())) * all(1.F / 12);
    const Vector pitch = block.load(block.group.rows.hertz) * exp2(octaves) * all(1.F / 440);
    hn::Store(pitch * block.parameter(param::sample<"speed">()), kFloats, speeds_.data());
    keepShare(param::sample<"begin">(), begins_);
    keepShare(param::sample<"end">(), ends_);
    keepShare(param::sample<"loop/start">(), loopStarts_);
    keepShare(param::sample<"loop/end">(), loopEnds_);
    keepShare(param::sample<"loop/fade">(), loopFades_);
  }

  HWY_INLINE GeneratorOutput render() {
    PlainReads plain;
    unsigned traced = 0;
    bool isStereo = false;
    for (std::size_t n = 0; n < block_.count; ++n) {
      const Sample* const sample = voice(n).sample.sample;
      if (sample == nullptr) {
        ended_ |= 1U << n;
        continue;
      }
      Playhead head = rows_.load(block_.first + n);
      const PlaySettings settings = settingsOf(n);
      if (head.state == Playhead::State::Starting) startPlayhead(head, settings);
      if (head.state == Playhead::State::Stopped) continue;
      isStereo |= sample->format().channels == 2 || head.residueShare > 0;
      if (PlainRun run; runPlain(head, settings, run)) {
        plain.add(n, *sample, sample->levels()[head.level], run, block_.frames);
      } else {
        traced |= 1U << n;
      }
      rows_.store(block_.first + n, head);
    }

    auto& buffers = block_.pass.scratch.work;
    float* const left = buffers[0].data();
    float* const right = isStereo ? buffers[1].data() : left;
    plain.render(block_, left, isStereo ? right : nullptr);
    for (; traced != 0; traced &= traced - 1) renderTraced(std::countr_zero(traced), left, right);
    const std::size_t lastFrame = block_.size - block_.stride;
    block_.store(rows_.lastOutput[0], block_.loadFrame(left, lastFrame));
    block_.store(rows_.lastOutput[1], block_.loadFrame(right, lastFrame));
    // A stereo voice may join the block at any time, so filters always keep both sides' state.
    const bool needsRight = isStereo || usesFilters(block_.pass.parameters);
    return {.signal = {left, needsRight ? right : nullptr}, .ended = ended_};
  }

 private:
  using Values = RowOf<float, kVectorLanes>;

  HWY_INLINE void keepShare(ParamId id, Values& values) const {
    hn::Store(clamp(block_.parameter(id), 0, 1), kFloats, values.data());
  }

  HWY_INLINE Voice& voice(std::size_t n) const { return block_.group.voices[block_.first + n]; }

  HWY_INLINE PlaySettings settingsOf(std::size_t n) const {
    const Voice& own = voice(n);
    const std::size_t lane = block_.first + n;
    return {.sample = *own.sample.sample,
            .speed = speeds_[n],
            .begin = begins_[n],
            .end = ends_[n],
            .loops = loops_ && !own.playsOut,
            .usesFileLoop = usesFileLoop_,
            .loopStart = loopStarts_[n],
            .loopEnd = loopEnds_[n],
            .loopFade = loopFades_[n],
            .mustEnd = own.playsOut && own.status == VoiceStatus::Released,
            .lastOutput = {rows_.lastOutput[0][lane], rows_.lastOutput[1][lane]},
            .frames = block_.frames,
            .rate = block_.rate,
            .highestHertz = highestHertz_};
  }

  HWY_NOINLINE void renderTraced(std::size_t n, float* left, float* right) {
    Playhead head = rows_.load(block_.first + n);
    Trace trace;
    runTraced(head, settingsOf(n), trace);
    rows_.store(block_.first + n, head);
    TracedRead read(*voice(n).sample.sample, block_.frames);
    read.add(head, trace);
    read.copyTo(1, right + n, block_.stride);
    read.copyTo(0, left + n, block_.stride);
    if (head.state == Playhead::State::Stopped) stop(n);
  }

  // What may still sound after the sample is left to envelope 1's release, or to the event's fade.
  HWY_INLINE void stop(std::size_t n) {
    Voice& own = voice(n);
    const ParameterSet& parameters = block_.pass.parameters;
    const EventSettings* const event = own.event();
    if (event != nullptr && event->endsOnTime()) return;
    if (event == nullptr && !usesFilters(parameters) &&
        parameters.isAlways(param::noise<"level">(), 0)) {
      ended_ |= 1U << n;
    } else if (own.ending == VoiceEnding::None &&
               (own.playsOut || own.status > VoiceStatus::Released)) {
      own.ending = VoiceEnding::OneShotEnded;
    }
  }

  Values speeds_, begins_, ends_, loopStarts_, loopEnds_, loopFades_;
  const Block& block_;
  SampleRows& rows_;
  bool loops_;
  bool usesFileLoop_;
  float highestHertz_;
  unsigned ended_ = 0;
};

struct GenerateSample {
  HWY_INLINE GeneratorOutput operator()(const GeneratorInput& input) const {
    const Block& block = input.block;
    if (block.frames > 0) return SampleBlock(block).render();
    const float* const silence = block.pass.scratch.silence.data();
    return {.signal = {silence, silence}};
  }
};

bool renderSamples(const Pass& pass, float* left, float* right) {
  if (renderVoices<GenerateSample>(pass, left, right)) return true;
  for (std::size_t n = 0; n < pass.voices; ++n) {
    if (pass.groups[n / kGroupLanes]->voices[n % kGroupLanes].ending != VoiceEnding::None)
      return true;
  }
  return false;
}

}  // namespace
}  // namespace descant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace descant {

template <>
VoiceRenderer sampleRenderer(HWY_NAMESPACE::ThisPath) {
  return HWY_NAMESPACE::renderSamples;
}

}  // namespace descant
