#include "io/net/events.h"

#include "io/net/asio.h"

// clang-format off
#include <boost/asio/steady_timer.hpp>
// clang-format on

namespace descant {
namespace {

// A completion handler that calls and clears one of a state's callbacks, if both still exist.
template <class State>
auto callOnce(const std::shared_ptr<State>& owner, std::function<void()> State::*callback) {
  return [weak = std::weak_ptr(owner), callback](const boost::system::error_code&) {
    const std::shared_ptr<State> state = weak.lock();
    if (!state) return;
    if (const auto action = std::exchange((*state).*callback, nullptr)) action();
  };
}

}  // namespace

struct Timeout::State {
  boost::asio::steady_timer timer;
  std::function<void()> action;
  unsigned generation = 0;  // a wait that has already expired cannot be cancelled
};

Timeout::Timeout(boost::asio::io_context& context)
    : state_(std::make_shared<State>(State{boost::asio::steady_timer(context)})) {}

void Timeout::set(std::chrono::milliseconds delay, std::function<void()> action) {
  state_->action = std::move(action);
  state_->timer.expires_after(delay);
  state_->timer.async_wait([weak = std::weak_ptr(state_), generation = ++state_->generation](
                               const boost::system::error_code& error) {
    const std::shared_ptr<State> state = weak.lock();
    if (state && state->generation == generation) callOnce(state, &State::action)(error);
  });
}

void Timeout::cancel() { state_->action = nullptr; }

bool Timeout::isSet() const { return state_->action != nullptr; }

struct WatchedSocket::State {
  AsioSocket socket;
  std::function<void()> onReadable;
  std::function<void()> onWritable;
};

WatchedSocket::WatchedSocket(boost::asio::io_context& context, Descriptor socket)
    : state_(std::make_shared<State>(State{toAsioSocket(context, std::move(socket))})) {}

int WatchedSocket::number() const { return state_->socket.native_handle(); }

void WatchedSocket::whenReadable(std::function<void()> action) {
  state_->onReadable = std::move(action);
  state_->socket.async_wait(AsioSocket::wait_read, callOnce(state_, &State::onReadable));
}

void WatchedSocket::whenWritable(std::function<void()> action) {
  state_->onWritable = std::move(action);
  state_->socket.async_wait(AsioSocket::wait_write, callOnce(state_, &State::onWritable));
}

Descriptor WatchedSocket::release() {
  state_->onReadable = nullptr;
  state_->onWritable = nullptr;
  boost::system::error_code ignored;
  return Descriptor(state_->socket.release(ignored));
}

struct NameLookup::State {
  boost::asio::ip::tcp::resolver resolver;
};

NameLookup::NameLookup(boost::asio::io_context& context)
    : state_(std::make_shared<State>(State{boost::asio::ip::tcp::resolver(context)})) {}

void NameLookup::find(const HostAndPort& name, std::function<void(std::optional<Endpoint>)> done) {
  using Resolver = boost::asio::ip::tcp::resolver;
  state_->resolver.async_resolve(
      name.host, std::to_string(name.port.value_or(0)), Resolver::numeric_service,
      [weak = std::weak_ptr(state_), done = std::move(done)](
          const boost::system::error_code&, const Resolver::results_type& results) {
        if (weak.expired()) return;
        std::optional<Endpoint> best;
        for (const auto& result : results) {
          const Endpoint found = Endpoint::from(result.endpoint().data());
          if (!best || (found.isV4() && !best->isV4())) best = found;
        }
        done(best);
      });
}

}  // namespace descant
