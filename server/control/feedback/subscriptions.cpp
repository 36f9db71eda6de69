#include "control/feedback/subscriptions.h"

#include <algorithm>
#include <map>
#include <utility>

#include "control/feedback/topics.h"
#include "protocol/bad_input.h"
#include "protocol/osc/arguments.h"

namespace descant {

struct Subscriptions::Entry {
  std::shared_ptr<Subscriber> subscriber;
  std::shared_ptr<Client> asker;
  std::optional<ValueForm> form;  // none if it only listens to single addresses
  bool isForGood = false;
  std::map<std::size_t, std::set<std::string>> listened;  // the addresses, by topic

  topic::Set changed;
  topic::Set pending;     // of a whole state, which changes overtake
  topic::Set knownDocks;  // that it may believe to hold something

  bool wants(std::size_t topic) const { return form || listened.contains(topic); }
  bool isCounted() const { return form && !isForGood; }
  bool hasNews() const { return !changed.isEmpty() || !pending.isEmpty(); }
  bool made(const Client* by) const {
    return by && (by == asker.get() || subscriber->speaksAs(*by));
  }
};

Subscriptions::Subscriptions(const Model& model, std::function<void()> requestFlush)
    : model_(model), requestFlush_(std::move(requestFlush)) {}

Subscriptions::~Subscriptions() = default;

void Subscriptions::subscribe(const std::shared_ptr<Subscriber>& subscriber, ValueForm form,
                              const std::shared_ptr<Client>& asker) {
  if (subscriber->hasLeft()) return;
  if (const Entry* known = find(*subscriber); !known || !known->form) makeRoom();
  Entry& entry = findOrAdd(subscriber);
  entry.asker = asker;
  begin(entry, form);
}

void Subscriptions::subscribeForGood(const std::shared_ptr<Subscriber>& subscriber,
                                     ValueForm form) {
  Entry& entry = findOrAdd(subscriber);
  entry.isForGood = true;
  begin(entry, form);
}

void Subscriptions::unsubscribe(const Subscriber& subscriber) {
  Entry* const entry = find(subscriber);
  if (!entry || entry->listened.empty()) return forget(subscriber);
  entry->form.reset();
  entry->pending = {};
}

void Subscriptions::listen(const std::shared_ptr<Subscriber>& subscriber,
                           const std::string& address) {
  const std::optional<std::size_t> topic = topic::find(address);
  if (topic && !subscriber->hasLeft()) findOrAdd(subscriber).listened[*topic].insert(address);
}

void Subscriptions::ignore(const Subscriber& subscriber, const std::string& address) {
  Entry* const entry = find(subscriber);
  const std::optional<std::size_t> topic = topic::find(address);
  if (entry && topic) entry->listened[*topic].erase(address);
}

void Subscriptions::forget(const Subscriber& subscriber) {
  std::erase_if(entries_,
                [&](const auto& entry) { return entry->subscriber.get() == &subscriber; });
}

bool Subscriptions::flush() {
  for (const auto& entry : entries_) {
    const std::size_t room = entry->subscriber->room();
    for (std::size_t sent = 0; sent < room && entry->hasNews();) {
      // A whole state keeps a fifth of the round, however many changes there are.
      const bool isStatesTurn = !entry->pending.isEmpty() && 5 * sent >= 4 * room;
      const std::size_t topic =
          entry->changed.isEmpty() || isStatesTurn ? entry->pending.take() : entry->changed.take();
      sent += send(*entry, topic);
    }
  }
  return std::ranges::any_of(entries_, [](const auto& entry) { return entry->hasNews(); });
}

void Subscriptions::parameterChanged(std::size_t part, const Parameter& parameter,
                                     const Client* by) {
  mark(topic::value(part, parameter.id), by);
}

void Subscriptions::dockChanged(std::size_t part, const OscMessage& change, const Client* by) {
  mark(topic::dock(part, findParameter(toText(change.arguments.at(0)))->id), by);
}

void Subscriptions::soundChanged(std::size_t part) {
  for (const auto& entry : entries_) {
    for (ParamId id = 0; id < kSoundParams; ++id) {
      if (entry->wants(topic::value(part, id))) entry->pending.add(topic::value(part, id));
      if (entry->form) entry->pending.add(topic::dock(part, id));
    }
    // The name comes last, so that a client can tell when it has the whole sound.
    if (entry->wants(topic::presetName(part))) entry->pending.add(topic::presetName(part));
    if (entry->hasNews()) requestFlush_();
  }
}

void Subscriptions::presetNameChanged(std::size_t part) { mark(topic::presetName(part), nullptr); }

void Subscriptions::tuningChanged(std::size_t part) { mark(topic::tuningName(part), nullptr); }
void Subscriptions::presetListChanged() { mark(topic::kPresetList, nullptr); }

void Subscriptions::waveListChanged() { mark(topic::kWaveList, nullptr); }

void Subscriptions::warningGiven(const OscMessage& warning, const Client* told) {
  std::vector<std::shared_ptr<Subscriber>> hearers;  // as sending may end a subscription
  for (const auto& entry : entries_) {
    if (entry->form && !(told && entry->subscriber->speaksAs(*told))) {
      hearers.push_back(entry->subscriber);
    }
  }
  for (const auto& hearer : hearers) hearer->send(warning);
}

Subscriptions::Entry* Subscriptions::find(const Subscriber& subscriber) {
  const auto found = std::ranges::find_if(
      entries_, [&](const auto& entry) { return entry->subscriber.get() == &subscriber; });
  return found == entries_.end() ? nullptr : found->get();
}

Subscriptions::Entry& Subscriptions::findOrAdd(const std::shared_ptr<Subscriber>& subscriber) {
  if (Entry* const known = find(*subscriber)) return *known;
  return *entries_.emplace_back(std::make_unique<Entry>(Entry{subscriber}));
}

void Subscriptions::begin(Entry& entry, ValueForm form) {
  entry.form = form;
  for (std::size_t topic = 0; topic < topic::kCount; ++topic) entry.pending.add(topic);
  requestFlush_();
}

void Subscriptions::makeRoom() {
  const auto count = std::ranges::count_if(entries_, [](const auto& e) { return e->isCounted(); });
  if (std::cmp_less(count, kMaxSubscribers)) return;
  const auto gone = std::ranges::find_if(entries_, [](const auto& entry) {
    return entry->isCounted() && entry->subscriber->isGone();
  });
  if (gone == entries_.end()) {
    throw BadInput("too many subscribers: the limit is {}", kMaxSubscribers);
  }
  entries_.erase(gone);
}

void Subscriptions::mark(std::size_t topic, const Client* by) {
  for (const auto& entry : entries_) {
    if (!entry->made(by)) {
      if (entry->wants(topic)) entry->changed.add(topic);
      if (entry->hasNews()) requestFlush_();
    } else if (topic::isDock(topic)) {
      entry->knownDocks.add(topic);
    } else {
      entry->changed.remove(topic);  // its own value is the latest
      entry->pending.remove(topic);
    }
  }
}

std::size_t Subscriptions::send(Entry& entry, std::size_t topic) const {
  std::vector<OscMessage> news;
  if (entry.form == ValueForm::Normalised) news = topic::normalisedMessages(model_, topic);
  if (entry.form == ValueForm::Real) {
    news = topic::messages(model_, topic);
    if (topic::isDock(topic)) {
      const bool wasKnown = entry.knownDocks.remove(topic);
      if (!news.empty()) entry.knownDocks.add(topic);
      if (wasKnown) news.insert(news.begin(), topic::detachment(topic));
    }
  }
  if (const auto listened = entry.listened.find(topic); listened != entry.listened.end()) {
    for (const std::string& address : listened->second) {
      if (std::ranges::count(news, address, &OscMessage::address) > 0) continue;
      news.push_back({address, topic::messages(model_, topic).front().arguments});
    }
  }
  for (const OscMessage& message : news) entry.subscriber->send(message);
  return news.size();
}

}  // namespace descant
