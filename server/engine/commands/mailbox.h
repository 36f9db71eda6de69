// The queues and counters between the control thread and the audio thread: all that both touch.
#pragma once

#include <atomic>
#include <boost/lockfree/spsc_queue.hpp>
#include <type_traits>

#include "dsp/effects/effect.h"
#include "engine/commands/command.h"
#include "engine/commands/patch_slot.h"
#include "engine/commands/report.h"
#include "engine/events/note_extras.h"
#include "engine/mixer/meters.h"
#include "engine/parts/tuning.h"

namespace descant {

static_assert(std::is_trivially_copyable_v<Command> && std::is_trivially_copyable_v<Report>);

struct Mailbox {
  static constexpr std::size_t kCommands = 4096;
  static constexpr std::size_t kReports = 2048;
  static constexpr std::size_t kSysexBytes = 65536;

  // Audio thread.
  void report(const Report& report) {
    if (!reports.push(report)) dropped.fetch_add(1, std::memory_order_relaxed);
  }

  boost::lockfree::spsc_queue<Command> commands{kCommands};
  boost::lockfree::spsc_queue<Report> reports{kReports};
  boost::lockfree::spsc_queue<std::uint8_t> sysex{kSysexBytes};

  Meters meters;

  // Written by the audio thread.
  std::atomic<Frame> now = 0;
  std::atomic<std::uint64_t> passedMark = 0;
  std::atomic<std::size_t> voices = 0;
  std::atomic<std::uint64_t> late = 0, dropped = 0, shed = 0;
};

// Calls `function` for each object that an action points to. Each is referenced from when the
// action is sent until it has acted.
template <class Function>
void forEachReferenced(const Action& action, Function function) {
  const auto offer = [&](const RefCounted* object) {
    if (object != nullptr) function(*object);
  };
  if (const auto* set = std::get_if<SetParameter>(&action)) offer(set->effect);
  if (const auto* edit = std::get_if<EditPatch>(&action)) offer(edit->slot);
  if (const auto* attachment = std::get_if<NoteAttachment>(&action)) {
    offer(attachment->patch);
    offer(attachment->extras);
  }
  if (const auto* tune = std::get_if<SetTuning>(&action)) offer(tune->tuning);
  if (const auto* keys = std::get_if<SetKeyTunings>(&action)) offer(keys->tuning);
  if (const auto* made = std::get_if<InstallOrbitEffect>(&action)) offer(made->effect);
  if (const auto* load = std::get_if<LoadPatch>(&action)) {
    offer(load->patch);
    for (const Effect* effect : load->effects) offer(effect);
  }
}

inline void dropReferences(const Action& action) {
  forEachReferenced(action, [](const RefCounted& object) { object.dropReference(); });
}

}  // namespace descant
