#include "engine/generators/sample/playhead.h"

namespace descant {
namespace {

constexpr float kEdgeSeconds = 0.001F;     // of the fades at the start and the end
constexpr float kResidueSeconds = 0.003F;  // in which a jump is smoothed over
constexpr float kSlowest = 1.F / 256;      // below it the sound fades, as it would be an offset
constexpr float kFastest = 1024;
constexpr double kShortestSampleLoop = 2;  // frames
constexpr float kLevelHysteresis = 1.03F;

double smoothStep(double x) {
  x = std::clamp(x, 0.0, 1.0);
  return x * x * (3 - 2 * x);
}

// What lies ahead of a playhead. Positions are multiplied by `direction`, so that they rise.
struct Course {
  double direction;
  double stop;            // the end of the slice, or of the loop
  double loopLength = 0;  // 0 if it does not loop
  double fadeFrom = 0;    // from here a loop crossfades, or dips,
  double wrapAt = 0;      // and here it goes back by its length
  double dip = 0;         // the length of a fade out and of a fade in, in place of a crossfade
};

// A crossfade needs sound before the loop or after it. A file that has none, and whose ends do not
// meet, dips instead.
void planSeam(Course& course, const PlaySettings& settings, double from, double to) {
  const SampleFormat& format = settings.sample.format();
  const double after = static_cast<double>(format.frames) - to;
  const bool isForward = course.direction > 0;
  course.stop = isForward ? to : -from;
  course.loopLength = to - from;
  const double wanted = std::min(settings.loopFade * format.rate, course.loopLength);
  const double early = std::min(wanted, isForward ? from : after);
  const double late = std::min(wanted - early, isForward ? after : from);
  if (early + late < std::min(wanted, kEdgeSeconds * format.rate) &&
      !settings.sample.isSeamless()) {
    course.dip = wanted / 2;
    course.fadeFrom = course.stop - course.dip;
    course.wrapAt = course.stop;
  } else {
    course.fadeFrom = course.stop - early;
    course.wrapAt = course.stop + late;
  }
}

// The loop is kept within the slice.
void planLoop(Course& course, const PlaySettings& settings, double low, double high) {
  const SampleFormat& format = settings.sample.format();
  double from = settings.loopStart * static_cast<double>(format.frames);
  double to = settings.loopEnd * static_cast<double>(format.frames);
  if (settings.usesFileLoop && format.loop) {
    if (settings.loopStart == 0) from = static_cast<double>(format.loop->start);
    if (settings.loopEnd == 1) to = static_cast<double>(format.loop->end);
  }
  if (from > to) std::swap(from, to);
  from = std::max(from, low), to = std::min(to, high);
  if (to - from < kShortestSampleLoop) from = low, to = high;
  if (to - from >= kShortestSampleLoop) planSeam(course, settings, from, to);
}

inline Course planCourse(const PlaySettings& settings, bool isBackward) {
  const auto frames = static_cast<double>(settings.sample.format().frames);
  const double low = std::min(settings.begin, settings.end) * frames;
  const double high = std::max(settings.begin, settings.end) * frames;
  Course course{.direction = isBackward ? -1. : 1., .stop = isBackward ? -low : high};
  if (settings.loops) planLoop(course, settings, low, high);
  return course;
}

// Through the file, where the settings' is from `begin` towards `end`.
float speedOf(const PlaySettings& settings) {
  const float speed = std::clamp(settings.speed, -kFastest, kFastest);
  return settings.begin <= settings.end ? speed : -speed;
}

// The widest that does not alias. A vibrato across the border does not swap them to and fro.
inline std::uint8_t levelFor(const PlaySettings& settings, float speed, std::size_t level) {
  const auto& levels = settings.sample.levels();
  while (level + 1 < levels.size() && levels[level].stopEdge * speed > settings.highestHertz)
    ++level;
  while (level > 0 && levels[level - 1].stopEdge * speed * kLevelHysteresis < settings.highestHertz)
    --level;
  return static_cast<std::uint8_t>(level);
}

void leaveResidue(Playhead& head, const std::array<float, 2>& output) {
  head.residue = output;
  head.residueShare = output == std::array<float, 2>{} ? 0 : 1;
}

// What cannot be faded ahead of time, as the parameters have just brought it about.
void followJumps(Playhead& head, const PlaySettings& settings, const Course& course, float speed) {
  const double at = head.position * course.direction;
  const bool turns = speed * head.speed < 0;
  const bool stalls = settings.mustEnd && (turns || std::abs(speed) < kSlowest);
  if (stalls || (course.loopLength == 0 && at > course.stop)) {
    head.state = Playhead::State::Stopping;
    leaveResidue(head, settings.lastOutput);
  } else if (course.loopLength > 0 && (at > course.wrapAt || turns)) {
    head.fadeIn = 1;
    leaveResidue(head, settings.lastOutput);
  }
}

}  // namespace

void startPlayhead(Playhead& head, const PlaySettings& settings) {
  const float share = settings.speed < 0 ? settings.end : settings.begin;
  const float speed = speedOf(settings);
  head = {.position = share * static_cast<double>(settings.sample.format().frames),
          .speed = speed,
          .fadeIn = share == 0 && std::abs(speed) >= kSlowest ? 0.F : 1.F,
          .residue = {},
          .residueShare = 0,
          .level = levelFor(settings, std::abs(speed), 0),
          .state = Playhead::State::Playing,
          .hasLooped = false,
          .unused = 0};
  leaveResidue(head, settings.lastOutput);
}

bool runPlain(Playhead& head, const PlaySettings& settings, PlainRun& run) {
  const float speed = speedOf(settings);
  const float fastest = std::max(std::abs(speed), std::abs(head.speed));
  if (head.state != Playhead::State::Playing || head.fadeIn > 0 || head.residueShare > 0 ||
      speed * head.speed <= 0 || std::min(std::abs(speed), std::abs(head.speed)) < kSlowest ||
      levelFor(settings, fastest, head.level) != head.level) {
    return false;
  }
  const double fileRate = settings.sample.format().rate, toStep = fileRate / settings.rate;
  const auto frames = static_cast<double>(settings.frames);
  run = {head.position, head.speed * toStep, (speed - head.speed) * toStep / frames};
  const double next = run.position + frames * (run.step + run.stepChange * (frames - 1) / 2);

  const Course course = planCourse(settings, speed < 0);
  const double clear =
      course.loopLength > 0 ? course.fadeFrom : course.stop - fastest * fileRate * kEdgeSeconds;
  const bool isInDip =
      head.hasLooped && course.dip > 0 &&
      head.position * course.direction < course.stop - course.loopLength + course.dip;
  if (next * course.direction >= clear || isInDip) return false;
  head.position = next;
  head.speed = speed;
  return true;
}

void runTraced(Playhead& head, const PlaySettings& settings, Trace& trace) {
  const SampleFormat& format = settings.sample.format();
  const float speed = speedOf(settings);
  const Course course = planCourse(settings, speed < 0);
  if (head.state == Playhead::State::Playing) followJumps(head, settings, course, speed);
  if (speed * head.speed < 0) head.speed = 0;  // one pass goes one way
  trace.levelBefore = head.level;
  head.level = levelFor(settings, std::max(std::abs(speed), std::abs(head.speed)), head.level);
  trace.usesSecondPath = false;

  const auto inFile = [&](double at) {
    return std::clamp(at * course.direction, 0.0, static_cast<double>(format.frames));
  };
  const double toStep = format.rate / settings.rate;
  const double paceChange =
      (std::abs(speed) - std::abs(head.speed)) / static_cast<double>(settings.frames);
  const float fadeInStep = 1 / (kEdgeSeconds * settings.rate);
  const float residueStep = 1 / (kResidueSeconds * settings.rate);
  const bool stands = std::max(std::abs(speed), std::abs(head.speed)) < kSlowest;
  const double loopStart = course.stop - course.loopLength;
  double at = head.position * course.direction, pace = std::abs(head.speed);
  const auto wrap = [&] {
    if (course.loopLength == 0 || at < course.wrapAt) return;
    at = course.wrapAt - course.loopLength + std::fmod(at - course.wrapAt, course.loopLength);
    head.hasLooped = true;
  };
  wrap();
  for (std::size_t n = 0; n < settings.frames; ++n, pace += paceChange) {
    double gain = head.state == Playhead::State::Playing ? 1 - head.fadeIn : 0;

    double share = 0;  // of the second path
    if (course.loopLength == 0) {
      const double fade = pace * format.rate * kEdgeSeconds;
      if (course.stop - at < fade) gain *= std::max(course.stop - at, 0.0) / std::max(fade, 1e-9);
    } else if (course.dip > 0) {
      gain *= smoothStep((course.stop - at) / course.dip);
      if (head.hasLooped) gain *= smoothStep((at - loopStart) / course.dip);
    } else if (at > course.fadeFrom) {
      share = smoothStep((at - course.fadeFrom) / (course.wrapAt - course.fadeFrom));
      trace.usesSecondPath = true;
    }
    trace.paths[0].positions[n] = inFile(at);
    trace.paths[0].gains[n] = static_cast<float>(gain * (1 - share));
    trace.paths[1].positions[n] = inFile(at - course.loopLength);
    trace.paths[1].gains[n] = static_cast<float>(gain * share);
    head.residueShare = std::max(head.residueShare - residueStep, 0.F);
    trace.residueShares[n] = static_cast<float>(smoothStep(head.residueShare));
    head.fadeIn = std::clamp(head.fadeIn + (stands ? residueStep : -fadeInStep), 0.F, 1.F);
    at += pace * toStep;
    wrap();
  }
  if (course.loopLength == 0 && at >= course.stop) head.state = Playhead::State::Stopping;
  if (head.state == Playhead::State::Stopping && head.residueShare == 0)
    head.state = Playhead::State::Stopped;
  head.position = inFile(at);
  head.speed = speed;
}

}  // namespace descant
