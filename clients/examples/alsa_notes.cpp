// Plays a C major arpeggio through the ALSA sequencer: descant-alsa-notes [CLIENT[:PORT]]
#include <alsa/asoundlib.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace {

int check(int result, const char* what) {
  if (result >= 0) return result;
  std::fprintf(stderr, "descant-alsa-notes: %s: %s\n", what, snd_strerror(result));
  std::exit(EXIT_FAILURE);
}

// A velocity of 0 releases the note.
void sendNote(snd_seq_t* sequencer, int port, int note, int velocity) {
  snd_seq_event_t event = {};
  snd_seq_ev_set_source(&event, port);
  snd_seq_ev_set_subs(&event);
  snd_seq_ev_set_direct(&event);
  snd_seq_ev_set_noteon(&event, 0, note, velocity);
  check(snd_seq_event_output_direct(sequencer, &event), "cannot send a note");
}

}  // namespace

int main(int count, char** arguments) {
  snd_seq_t* sequencer = nullptr;
  check(snd_seq_open(&sequencer, "default", SND_SEQ_OPEN_OUTPUT, 0), "cannot open the sequencer");
  snd_seq_set_client_name(sequencer, "alsa-notes");
  const int port = check(snd_seq_create_simple_port(
                             sequencer, "out", SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ,
                             SND_SEQ_PORT_TYPE_APPLICATION),
                         "cannot make a port");

  snd_seq_addr_t synth = {};
  check(snd_seq_parse_address(sequencer, &synth, count > 1 ? arguments[1] : "descant"),
        "no such client; `aconnect -o` lists them");
  check(snd_seq_connect_to(sequencer, port, synth.client, synth.port), "cannot connect");

  for (const int note : {60, 64, 67, 72}) {
    sendNote(sequencer, port, note, 100);
    std::this_thread::sleep_for(std::chrono::milliseconds(300));
    sendNote(sequencer, port, note, 0);
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
  }
  snd_seq_close(sequencer);
}
