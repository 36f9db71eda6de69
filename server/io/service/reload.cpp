#include "io/service/reload.h"

#include <sys/stat.h>
#include <unistd.h>

#include <system_error>

#include "protocol/bad_input.h"

namespace descant {
namespace {

// One that is ignored by default, since the asker may have gone and its number be another's.
constexpr int kReloadAnswer = SIGURG;
constexpr int kLongestReloadSeconds = 60;

void signalDaemon(pid_t daemon, int number) {
  if (kill(daemon, number) == 0) return;
  throw BadInput("process {}: {}", daemon, std::generic_category().message(errno));
}

// A service may signal only its own user's processes, which a saved user id makes root's too.
void letDaemonAnswer(pid_t daemon) {
  struct stat process {};
  if (geteuid() != 0 || stat(fmt::format("/proc/{}", daemon).c_str(), &process) != 0) return;
  if (setresuid(-1, -1, process.st_uid) == 0) return;
  throw BadInput("cannot wait for user {}: {}", process.st_uid,
                 std::generic_category().message(errno));
}

}  // namespace

void askToReload(pid_t daemon) {
  sigset_t answers;
  sigemptyset(&answers);
  sigaddset(&answers, kReloadAnswer);
  pthread_sigmask(SIG_BLOCK, &answers, nullptr);
  letDaemonAnswer(daemon);
  signalDaemon(daemon, reloadSignal());
  for (int waited = 0; waited < kLongestReloadSeconds; ++waited) {
    const timespec second{.tv_sec = 1};
    siginfo_t answer{};
    if (sigtimedwait(&answers, &answer, &second) < 0) {
      signalDaemon(daemon, 0);  // only to see that it is still there
    } else if (answer.si_code == SI_QUEUE) {
      if (answer.si_value.sival_int != 0) return;
      throw BadInput("the daemon has not taken the new config; its log says why");
    }
  }
  throw BadInput("process {} has not answered in {} s", daemon, kLongestReloadSeconds);
}

void answerReload(pid_t asker, bool isAdopted) {
  sigqueue(asker, kReloadAnswer, {.sival_int = isAdopted ? 1 : 0});
}

}  // namespace descant
