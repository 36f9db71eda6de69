// Tells clients what has changed. A change only marks its topic; values are read when they are
// sent, so a slow client gets fewer messages and never an old value. Control thread.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "control/dispatch/client.h"
#include "control/feedback/topics.h"
#include "control/model/model.h"

namespace descant {

inline constexpr std::size_t kMaxSubscribers = 64;

enum class ValueForm : std::uint8_t { Real, Normalised };

class Subscriber : public Client {
 public:
  // About how many messages it may be sent in this round.
  virtual std::size_t room() const = 0;

  // Whether a change by `client` is its own, which it is not told of.
  virtual bool speaksAs(const Client& client) const { return &client == this; }

  // For certain: its connection has ended.
  virtual bool hasLeft() const { return false; }

  // For now: messages to it bounce, so it gives way when there is no other room.
  virtual bool isGone() const { return false; }
};

class Subscriptions : public ModelListener {
 public:
  // `requestFlush` must see that flush() is called soon, but not from within it.
  Subscriptions(const Model& model, std::function<void()> requestFlush);
  ~Subscriptions() override;

  // The whole state, then every change but those of `asker`. Throws BadInput at the limit.
  void subscribe(const std::shared_ptr<Subscriber>& subscriber, ValueForm form,
                 const std::shared_ptr<Client>& asker);
  // The same outside the limit, for the config's targets.
  void subscribeForGood(const std::shared_ptr<Subscriber>& subscriber, ValueForm form);
  void unsubscribe(const Subscriber& subscriber);

  // Changes of one value, under the address given. Nothing if no value has that address.
  void listen(const std::shared_ptr<Subscriber>& subscriber, const std::string& address);
  void ignore(const Subscriber& subscriber, const std::string& address);

  // Ends all that it gets.
  void forget(const Subscriber& subscriber);

  // One round of sending. Returns whether more is left.
  bool flush();

  void parameterChanged(std::size_t part, const Parameter& parameter, const Client* by) override;
  void dockChanged(std::size_t part, const OscMessage& change, const Client* by) override;
  void soundChanged(std::size_t part) override;
  void presetNameChanged(std::size_t part) override;
  void tuningChanged(std::size_t part) override;
  void presetListChanged() override;
  void waveListChanged() override;
  void setupNameChanged() override { mark(topic::kSetupName, nullptr); }
  void setupListChanged() override { mark(topic::kSetupList, nullptr); }
  void sampleListChanged() override { mark(topic::kSampleList, nullptr); }
  void warningGiven(const OscMessage& warning, const Client* told) override;

 private:
  struct Entry;

  Entry* find(const Subscriber& subscriber);
  Entry& findOrAdd(const std::shared_ptr<Subscriber>& subscriber);
  void begin(Entry& entry, ValueForm form);
  void makeRoom();
  void mark(std::size_t topic, const Client* by);
  std::size_t send(Entry& entry, std::size_t topic) const;

  const Model& model_;
  std::function<void()> requestFlush_;
  std::vector<std::unique_ptr<Entry>> entries_;
};

}  // namespace descant
