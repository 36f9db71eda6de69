// Where the packets of every transport enter, and where timetags become frames. Control thread.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

namespace descant {

class Client;
class Controller;
class FrameClock;

class OscGateway {
 public:
  // `requestPoll` must see that one Controller::poll() follows a burst of calls to it.
  OscGateway(Controller& controller, const FrameClock& clock, std::function<void()> requestPoll);
  ~OscGateway();

  // One message or bundle. A malformed packet changes nothing and gets a rate-limited /error.
  void receive(std::span<const std::uint8_t> packet, const std::shared_ptr<Client>& client);

  // For a transport that has called the Controller itself, say to close a sender.
  void pollSoon() const { requestPoll_(); }

 private:
  class Timing;

  Controller& controller_;
  std::function<void()> requestPoll_;
  std::unique_ptr<Timing> timing_;
};

}  // namespace descant
