#include "control/midi/midi_reader.h"

#include <algorithm>

#include "protocol/midi/dx7_dump.h"
#include "protocol/midi/midi_controllers.h"
#include "protocol/midi/midi_parser.h"

namespace descant {
namespace {

constexpr std::size_t kMostOpenSysex = 32;

// Values of controller 0.
constexpr int kGm2DrumBank = 120, kGm2MelodicBank = 121, kFirstXgDrumBank = 126;

}  // namespace

std::array<MidiReader::Channel, kMidiChannels> MidiReader::atPowerOn() {
  std::array<Channel, kMidiChannels> channels;
  channels[kMidiDrumChannel] = {.isDrumPart = true, .playsDrums = true};
  return channels;
}

Song MidiReader::songOf(const std::shared_ptr<Client>& client) const {
  const auto found = std::ranges::find(songs_, client, &Song::client);
  return found == songs_.end() ? Song{.loadsSounds = !options_.resetsKeepSounds} : *found;
}

MidiSteps MidiReader::read(std::span<const std::uint8_t> bytes,
                           const std::shared_ptr<Client>& client) {
  MidiSteps steps;
  MidiParser parser;
  for (const std::uint8_t byte : bytes) {
    if (byte == kSysexStart || !sysex_.empty()) takeSysexByte(byte, client, steps);
    if (const auto message = parser.feed(byte)) takeMessage(*message, steps);
  }
  if (client->sender != kJackMidiSender) return steps;
  const MidiChannels held = channelsChangedBy(bytes);
  if (held.any()) steps.emplace_back(ResumeChannels{held});
  return steps;
}

void MidiReader::takeMessage(const MidiMessage& message, MidiSteps& steps) {
  if (message.kind() == MidiKind::Program) return takeProgram(message, steps);
  if (message.status == kMidiReset) channels_ = atPowerOn();
  const bool isBank = message.data1 == cc::kBank || message.data1 == cc::kBankFine;
  if (message.kind() == MidiKind::Controller && isBank && !isMapped_(message)) {
    int& bank = channels_[message.channel()].bank;
    bank = message.data1 == cc::kBank ? message.data2 * 128 + bank % 128
                                      : bank / 128 * 128 + message.data2;
  }
  steps.emplace_back(message);
}

void MidiReader::takeProgram(const MidiMessage& message, MidiSteps& steps) {
  const MidiChannels only = 1U << message.channel();
  Channel& channel = channels_[message.channel()];
  const int coarse = channel.bank / 128;
  const bool isDrumBank =
      channel.isInSong &&
      (coarse == kGm2DrumBank || (coarse >= kFirstXgDrumBank && !channel.isAfterGsReset));
  const bool staysDrums =
      channel.isDrumPart && channel.playsDrums && !(channel.isInSong && coarse == kGm2MelodicBank);
  const bool playedDrums = std::exchange(channel.playsDrums, isDrumBank || staysDrums);
  if (channel.isDrumPart && playedDrums != channel.playsDrums) {
    steps.emplace_back(MidiSetting{MidiSetting::Kind::Drums, only, channel.playsDrums ? 1.F : 0.F});
  }
  if (!options_.ignoresPrograms) {
    steps.emplace_back(ProgramLoad{only,
                                   {channel.playsDrums, channel.bank, message.data1, isDrumBank},
                                   message.channel() == options_.setList.channel});
  }
  steps.emplace_back(ResumeChannels{only});
}

// A sender's SysEx may come in several messages.
void MidiReader::takeSysexByte(std::uint8_t byte, const std::shared_ptr<Client>& client,
                               MidiSteps& steps) {
  auto open = std::ranges::find(sysex_, client, &OpenSysex::sender);
  if (open == sysex_.end()) {
    if (byte != kSysexStart) return;
    if (sysex_.size() == kMostOpenSysex) sysex_.erase(sysex_.begin());
    open = sysex_.insert(sysex_.end(), {client, {}});
  }
  using Result = SysexAssembler::Result;
  const Result result = open->assembler.feed(byte);
  if (result == Result::Nothing) return;
  OscBlob message = open->assembler.message();
  if (byte != kSysexStart) sysex_.erase(open);

  if (result == Result::Whole) return takeSysex(std::move(message), client, steps);
  const bool lacksOnlyItsEnd =
      result == Result::CutShort && dx7MessageOf(message) && !readDx7Dumps(message).voices.empty();
  if (lacksOnlyItsEnd) {
    steps.emplace_back(OtherSysex{std::move(message)});
  } else {
    steps.emplace_back(DroppedSysex{result == Result::TooLong ? "it is over the limit of 16 KiB"
                                                              : "it is cut short"});
  }
}

void MidiReader::takeSysex(OscBlob sysex, const std::shared_ptr<Client>& client, MidiSteps& steps) {
  const SysexSettings settings = readSysexSettings(sysex);
  if (settings.fault != nullptr) steps.emplace_back(DroppedSysex{settings.fault});
  for (const MidiSetting& setting : settings) takeSetting(setting, songOf(client), steps);
  if (auto tunings = readKeyTunings(sysex)) {
    steps.emplace_back(std::move(*tunings));
  } else if (settings.size == 0) {
    steps.emplace_back(OtherSysex{std::move(sysex)});
  }
}

void MidiReader::takeSetting(MidiSetting setting, const Song& song, MidiSteps& steps) {
  setting.channels &= song.channels;
  const bool isDrumPart = setting.kind == MidiSetting::Kind::Drums;
  if (!setting.resets() && !isDrumPart) {
    steps.emplace_back(setting);
    return;
  }
  if (setting.startsSong()) setting.drums = song.drums;
  if (isDrumPart) setting.drums = setting.value != 0 ? kAllMidiChannels : MidiChannels();
  for (int n = 0; n < kMidiChannels; ++n) {
    if (!setting.channels[n]) continue;
    Channel& channel = channels_[n];
    if (!isDrumPart)
      channel = {0, setting.startsSong(), setting.kind == MidiSetting::Kind::GsReset};
    channel.isDrumPart = channel.playsDrums = setting.drums[n];
  }
  steps.emplace_back(setting);

  if (setting.kind == MidiSetting::Kind::EndSong || !song.loadsSounds) return;
  if (options_.ignoresPrograms) return;
  for (const bool isDrums : {false, true}) {
    const MidiChannels channels = setting.channels & (isDrums ? setting.drums : ~setting.drums);
    if (channels.any()) steps.emplace_back(ProgramLoad{channels, {isDrums}});
  }
}

MidiSteps MidiReader::startSong(const Song& song) {
  for (Song& other : songs_) other.channels &= ~song.channels;
  std::erase_if(songs_, [&](const Song& other) {
    return other.client == song.client || other.channels.none();
  });
  songs_.push_back(song);
  songs_.back().loadsSounds = song.loadsSounds && !options_.resetsKeepSounds;
  return resetSong(song.client, song.channels, false);
}

MidiSteps MidiReader::resetSong(const std::shared_ptr<Client>& client, MidiChannels channels,
                                bool isGs) {
  MidiSteps steps;
  takeSetting({isGs ? MidiSetting::Kind::GsReset : MidiSetting::Kind::Reset, channels},
              songOf(client), steps);
  return steps;
}

MidiSteps MidiReader::endSong(const std::shared_ptr<Client>& client) {
  Song song = songOf(client);
  for (int n = 0; n < kMidiChannels; ++n) {
    if (!song.client && !channels_[n].isInSong) song.channels.reset(n);
  }
  std::erase_if(songs_, [&](const Song& each) { return !song.client || each.client == client; });
  MidiSteps steps;
  if (song.channels.any()) takeSetting({MidiSetting::Kind::EndSong}, song, steps);
  return steps;
}

MidiSteps MidiReader::forget(SenderId sender) {
  std::erase_if(sysex_, [&](const OpenSysex& open) { return open.sender->sender == sender; });
  const auto isSenders = [&](const Song& song) { return song.client->sender == sender; };
  const auto found = std::ranges::find_if(songs_, isSenders);
  return found == songs_.end() ? MidiSteps() : endSong(std::shared_ptr(found->client));
}

}  // namespace descant
