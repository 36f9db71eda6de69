// Resets, tunings and the other settings that come by SysEx.
#include <algorithm>

#include "engine/midi/midi_input.h"
#include "engine/midi/midi_values.h"

namespace descant {
namespace {

constexpr int kSongVolume = 100;
constexpr double kLongestReportDelay = 0.5;  // seconds

}  // namespace

void MidiInput::apply(const MidiSetting& setting, Frame now) {
  using enum MidiSetting::Kind;
  if (setting.resets()) return resetChannels(setting, now);
  if (setting.kind == MasterTuning) masterTuning_ = setting.value;
  if (setting.kind == MasterKeyShift) masterKeyShift_ = setting.value;
  for (int n = 0; n < kMidiChannels; ++n) {
    if (!setting.channels[n] && !setting.isForMaster()) continue;
    Channel& channel = channels_[n];
    if (setting.kind == KeyShift) channel.keyShift = setting.value;
    if (setting.kind == Drums) channel.isDrums = setting.value != 0;
    if (setting.kind == OctaveTuning) channel.octaveTuning = setting.cents;
    if (setting.kind == BendRange) {
      channel.rpns.setBendRange(setting.value);
      applyBendRange(n, {}, now);
    }
    forEachListener(n, {}, now, [&](std::size_t index, Part&) {
      updateTuning(index, now, setting.movesNotes);
    });
  }
}

void MidiInput::tuneKeys(const SetKeyTunings& tunings, Frame now) {
  const auto found = std::ranges::find(tuningPrograms_, tunings.program, &TuningProgram::number);
  if (found != tuningPrograms_.end()) {
    found->keys = AudioRef(tunings.tuning);
  } else if (tuningPrograms_.size() < kMaxTuningPrograms) {
    tuningPrograms_.push_back({tunings.program, AudioRef(tunings.tuning)});
  }
  for (std::size_t n = 0; n < kParts; ++n) {
    if (listeners_[n].tuningProgram == tunings.program) updateTuning(n, now, tunings.movesNotes);
  }
}

bool MidiInput::isDrums(std::size_t index) const {
  const int channel = listeners_[index].channel;
  return parts_.peek(index).playsKit() || (channel >= 0 && channels_[channel].isDrums);
}

// Outside a song, RPNs tune drums too.
void MidiInput::updateTuning(std::size_t index, Frame now, bool movesNotes) {
  const Listener& listener = listeners_[index];
  Part& part = parts_.part(index, now);
  MidiTuning tuning;
  if (listener.channel < 0 || isDrums(index)) {
    part.setTuning(isInSong(listener) ? 0 : listener.tuning);
  } else {
    part.setTuning(listener.tuning + masterTuning_);
    tuning.octave = channels_[listener.channel].octaveTuning;
    const auto found =
        std::ranges::find(tuningPrograms_, listener.tuningProgram, &TuningProgram::number);
    if (found != tuningPrograms_.end()) tuning.keys = found->keys;
  }
  part.keyboard().setMidiTuning(tuning);
  if (movesNotes) part.keyboard().retune(now);
}

void MidiInput::resetChannels(const MidiSetting& reset, Frame now) {
  masterTuning_ = masterKeyShift_ = 0;
  tuningPrograms_.clear();
  for (int n = 0; n < kMidiChannels; ++n) {
    if (!reset.channels[n]) continue;
    channels_[n] = {.isInSong = reset.startsSong(),
                    .isDrums = reset.startsSong() && reset.drums[n]};
  }
  for (std::size_t n = 0; n < kParts; ++n) {
    const int channel = listeners_[n].channel;
    if (channel < 0 || !reset.channels[channel]) {
      updateTuning(n, now);
    } else {
      parts_.part(n, now).fadeOut();
      resetPart(n, now);
    }
  }
}

// System Reset, which also reaches parts without a channel.
void MidiInput::resetAll(Frame now) {
  zones_ = {};
  memberBendRanges_.fill(MpeZones::kMemberBendRange);
  resetChannels({MidiSetting::Kind::EndSong}, now);
  for (std::size_t n = 0; n < kParts; ++n) {
    if (listeners_[n].channel >= 0) continue;
    parts_.part(n, now).fadeOut();
    resetPart(n, now);
  }
}

void MidiInput::resetPart(std::size_t index, Frame now) {
  Part& part = parts_.part(index, now);
  Listener& listener = listeners_[index];
  const bool startsLower = isInSong(listener) && !listener.claimed[cc::kVolume];
  listener.volume = startsLower ? midi_value::unit(kSongVolume) : 1;
  listener.portamentoTime.reset();
  listener.tuning = 0;
  listener.tuningProgram = 0;
  listener.bendRange.giveBack(targetOf(index, now));
  listener.mode.giveBack(targetOf(index, now));
  for (std::uint8_t number = 0; number < cc::kSoundOff; ++number) part.setController(number, 0);
  part.setController(cc::kVolume, listener.volume);
  part.setController(cc::kPan, midi_value::unit(64));
  part.setPan(0);
  part.express(Expression::Timbre, 0, kAnonymousSender);
  updateTuning(index, now);
  resetControllers(part, listener);
}

// For when the part will no longer hear the channel on which its keys and pedals are lifted.
void MidiInput::releaseChannel(std::size_t index, Frame now) {
  Part& part = parts_.part(index, now);
  resetControllers(part, listeners_[index]);
  for (std::uint8_t channel = 0; channel < kMidiChannels; ++channel) {
    part.keyboard().letGo({.channel = channel}, now);
  }
}

MidiOverride::Target MidiInput::targetOf(std::size_t index, Frame now) {
  return {parts_.part(index, now), mailbox_, static_cast<std::uint8_t>(index),
          now + parts_.skipped(), parts_.timing().frames(kLongestReportDelay)};
}

void MidiInput::afterLoad(std::size_t part, Frame now) {
  Listener& listener = listeners_[part];
  if (listener.isPortamentoOn == false) listener.isPortamentoOn.reset();
  updatePortamento(parts_.part(part, now), listener);
  updateTuning(part, now);
  listener.bendRange.afterLoad(targetOf(part, now));
  listener.mode.afterLoad(targetOf(part, now));
}

void MidiInput::afterSet(std::size_t part, const SetParameter& change, Frame now) {
  if (!param::kVoice.contains(change.id)) return;
  listeners_[part].bendRange.afterSet(targetOf(part, now), change);
  listeners_[part].mode.afterSet(targetOf(part, now), change);
}

}  // namespace descant
