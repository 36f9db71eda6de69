#include "io/files/recorder.h"

#include "io/files/wav.h"
#include "unit/control/rig.h"

namespace descant::test {
namespace {

// The paused worker is a disk that has stalled.
class SlowDisk : public ControlTest {
 protected:
  SlowDisk() {
    tap.setRate(48000);
    controller.attach(nullptr);
    worker.isPaused = true;
  }

  void sound(std::uint32_t frames, float level) {
    const std::vector<float> samples(frames, level);
    tap.write(samples.data(), samples.data(), frames);
  }

  std::string catchUp() {
    worker.isPaused = false;
    worker.work();
    return client->take();
  }

  EventLoop loop;
  AudioTap tap;
  Recorder recorder{loop, controller, tap, worker};
};

TEST_F(SlowDisk, DelaysOnlyTheAnswersAndLosesNoSound) {
  EXPECT_EQ(say("/record/start take"), "");
  sound(24000, 0.25F);
  post({"/record/stop", "/record/start take"});
  sound(12000, 0.5F);
  post({"/record/stop", "/sync 1"});
  sound(6000, 1);
  EXPECT_EQ(say("/tempo"), "/tempo 120");
  EXPECT_FALSE(std::filesystem::exists(folders.state));

  EXPECT_EQ(catchUp(),
            "/record/started take.wav\n/record/stopped take.wav 0.5\n"
            "/record/started take-2.wav\n/record/stopped take-2.wav 0.25\n/synced 1");
  const std::size_t header = wavHeader(48000, SampleEncoding::F32, 0).size();
  const std::vector<float> second(std::size_t{2} * 12000, 0.5F);
  EXPECT_TRUE(read("state/recordings/take-2.wav").substr(header) ==
              std::string(reinterpret_cast<const char*>(second.data()), 4 * second.size()));
}

TEST_F(SlowDisk, AFileThatCannotBeMadeIsAnErrorAndBlocksNoOther) {
  write("state/recordings", "in the way");
  post({"/record/start take", "/record/stop", "/record/start take"});
  const std::string replies = catchUp();
  EXPECT_EQ(std::ranges::count(replies, '\n'), 1) << replies;
  EXPECT_HAS(replies, "\n/error /record/start");
  std::filesystem::remove(folders.state / "recordings");
  EXPECT_EQ(say("/record/start take"), "/record/started take.wav");
}

}  // namespace
}  // namespace descant::test
