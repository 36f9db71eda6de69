// Questions that only the audio thread can answer. Control thread.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "control/changes/engine_feed.h"
#include "control/dispatch/replies.h"
#include "engine/commands/report.h"

namespace descant {

// As it is here while there is no engine.
struct EngineAnswer {
  double position = 0;  // beats
  bool isRunning = false;
  std::vector<DockReport> docks;
};

class EngineQueries {
 public:
  using Arguments = std::function<std::vector<OscValue>(const EngineAnswer&)>;

  EngineQueries(EngineFeed& feed, Replies& replies) : feed_(feed), replies_(replies) {}

  // Answers at the request's address, before any /synced that was asked for later.
  template <class Query>
  void ask(const OscRequest& request, Arguments arguments) {
    Question question{request.client, request.message.address, std::move(arguments)};
    if (!feed_.engine()) return answer(question, {});
    const std::uint32_t number = ++lastNumber_;
    open_.emplace(number, std::move(question));
    feed_.send(contextOf(request), Query{number});
    // Its report may have found no room, or the engine may have gone.
    replies_.afterReports(request.frame, [this, number] { close(number, {}); });
  }

  void take(const DockReport& report) { docks_.push_back(report); }
  void take(const QueryReport& report) {
    close(report.query, {report.position, report.isRunning, std::exchange(docks_, {})});
  }

 private:
  struct Question {
    std::shared_ptr<Client> client;
    std::string address;
    Arguments arguments;
  };

  void answer(const Question& question, const EngineAnswer& given) {
    replies_.send(question.client, {question.address, question.arguments(given)}, kAtOnce);
  }

  void close(std::uint32_t number, const EngineAnswer& given) {
    if (const auto question = open_.extract(number)) answer(question.mapped(), given);
  }

  EngineFeed& feed_;
  Replies& replies_;
  std::uint32_t lastNumber_ = 0;
  std::map<std::uint32_t, Question> open_;
  std::vector<DockReport> docks_;
};

}  // namespace descant
