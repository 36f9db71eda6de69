// The only source that includes Beast, which is slow to compile.
#include "io/net/http/http_connection.h"

#include "io/net/asio.h"

// clang-format off
#include <fmt/core.h>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <boost/beast/websocket/stream.hpp>
// clang-format on

#include "io/net/access.h"
#include "io/net/http/oscquery_commands.h"
#include "io/net/http/website.h"
#include "io/net/osc/osc_stream.h"
#include "protocol/osc/osc_codec.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

namespace http = boost::beast::http;
using HttpRequest = http::request<http::string_body>;

// One type for every handler, so that Beast's operations are instantiated once.
using Completion = std::function<void(const boost::system::error_code&, std::size_t)>;

constexpr std::uint32_t kMaxHeaderBytes = 16 << 10;  // cookies of other local servers come here too
constexpr std::chrono::seconds kResponseTime{30};

std::string_view toView(boost::beast::string_view text) { return {text.data(), text.size()}; }

// Keeps the connection alive until the operation ends, and skips `then` if it has been closed.
template <class Then>
Completion whileOpen(Connection& connection, Then then) {
  return [self = connection.shared_from_this(), then](const boost::system::error_code& error,
                                                      std::size_t) {
    if (!self->isClosed()) then(error);
  };
}

// Binary messages are OSC packets, text ones OSCQuery's commands.
class WebSocketStream : public OscStream {
 public:
  WebSocketStream(const Hub& hub, const Endpoint& remote, AsioSocket socket, HttpRequest upgrade)
      : OscStream(hub, remote, Transport::WebSocket),
        stream_(std::move(socket)),
        upgrade_(std::move(upgrade)) {}

 private:
  void start() override {
    stream_.read_message_max(kMaxPacketBytes);
    stream_.auto_fragment(false);
    stream_.binary(true);
    stream_.async_accept(upgrade_, [this, self = shared_from_this()](const auto& error) {
      if (error || isClosed()) return close();
      open();
      readOn();
    });
  }

  void read() override {
    if (!stream_.is_message_done()) expectRestOfFrame();
    stream_.async_read_some(input_, 0, whileOpen(*this, [this](const auto& error) {
                              if (error) return close();
                              if (isReading() && stream_.is_message_done()) takeMessage();
                              readOn();
                            }));
  }

  void takeMessage() {
    frameEnded();
    const void* const data = input_.cdata().data();
    if (stream_.got_text()) {
      obeyOscQueryCommand({static_cast<const char*>(data), input_.size()}, peer(), hub());
    } else {
      receive({static_cast<const std::uint8_t*>(data), input_.size()});
    }
    input_.clear();
  }

  void write(std::vector<Packet> packets) override {
    output_ = std::move(packets);
    writeFrom(0);
  }

  void writeFrom(std::size_t index) {
    stream_.async_write(boost::asio::buffer(output_[index]),
                        whileOpen(*this, [this, index](const auto& error) {
                          if (error || index + 1 == output_.size()) return wrote(!error);
                          writeFrom(index + 1);
                        }));
  }

  void cleanUp() override {
    OscStream::cleanUp();
    boost::system::error_code ignored;
    stream_.next_layer().close(ignored);
  }

  boost::beast::websocket::stream<AsioSocket, false> stream_;
  HttpRequest upgrade_;
  boost::beast::flat_buffer input_;
  std::vector<Packet> output_;
};

class HttpConnection : public Connection {
 public:
  HttpConnection(const Hub& hub, const Endpoint& remote, Descriptor socket)
      : Connection(hub, remote),
        socket_(toAsioSocket(hub.context, std::move(socket))),
        timeout_(hub.context) {}

  bool isDispensable() const override { return isBetweenRequests_; }

 private:
  void start() override {
    auto& parser = parser_.emplace();
    parser.header_limit(kMaxHeaderBytes);
    parser.body_limit(kMaxHeaderBytes);
    timeout_.set(kStallTime, [this] { close(); });
    http::async_read(socket_, input_, parser, whileOpen(*this, [this, &parser](const auto& error) {
                       isBetweenRequests_ = false;
                       response_ = {};
                       response_.keep_alive(false);
                       if (!error) return answer(parser.release());
                       if (error == http::error::header_limit) {
                         respond(Page::error(431, "the headers are over the limit of 16 KiB"));
                       } else if (error == http::error::body_limit) {
                         respond(Page::error(413, "the body is over the limit of 16 KiB"));
                       } else if (error == http::error::end_of_stream) {
                         close();
                       } else {
                         respond(Page::error(400, "neither OSC nor HTTP: " + error.message()));
                       }
                     }));
  }

  void answer(HttpRequest request) {
    wantsBody_ = request.method() != http::verb::head;
    const std::string_view host = toView(request[http::field::host]);
    const std::string_view origin = toView(request[http::field::origin]);
    if (request.count(http::field::host) > 0 && !hub().access.knowsHost(host)) {
      return forbid("host", host);
    }
    if (request.count(http::field::origin) > 0 && !hub().access.trustsOrigin(origin, host)) {
      return forbid("origin", origin);
    }
    if (boost::beast::websocket::is_upgrade(request)) {
      close();
      return hub().connections.add(std::make_shared<WebSocketStream>(
          hub(), remote(), std::move(socket_), std::move(request)));
    }
    if (request.method() != http::verb::get && wantsBody_) {
      response_.set(http::field::allow, "GET, HEAD");
      return respond(Page::error(405, "only GET and HEAD are served"));
    }
    response_.keep_alive(request.version() >= 11 && request.keep_alive());
    respond(hub().website.get(toView(request.target()), toView(request[http::field::accept])));
  }

  void forbid(std::string_view header, std::string_view value) {
    const std::string cause = fmt::format(
        "the {} '{}' is foreign; the config's hosts list can admit it", header, printable(value));
    hub().connections.warn(remote(), cause);
    respond(Page::error(403, cause));
  }

  void respond(Page page) {
    response_.result(page.status);
    response_.set(http::field::content_type, page.type);
    response_.set(http::field::cache_control, "no-store");
    response_.set("X-Content-Type-Options", "nosniff");
    response_.set("Content-Security-Policy",
                  "default-src 'self'; connect-src 'self' ws: wss:; frame-ancestors 'none'");
    response_.body() = std::move(page.body);
    writeMore_ = std::move(page.writeMore);
    completeBody();
  }

  void completeBody() {
    if (writeMore_ && writeMore_(response_.body())) {
      return timeout_.set({}, [this] { completeBody(); });
    }
    if (response_.result() != http::status::no_content) {
      response_.content_length(response_.body().size());
    }
    if (!wantsBody_) response_.body().clear();
    timeout_.set(kResponseTime, [this] { close(); });
    http::async_write(socket_, response_, whileOpen(*this, [this](const auto& error) {
                        if (error || !response_.keep_alive()) return close();
                        isBetweenRequests_ = true;
                        start();
                      }));
  }

  void cleanUp() override {
    timeout_.cancel();
    boost::system::error_code ignored;
    socket_.close(ignored);
  }

  AsioSocket socket_;
  Timeout timeout_;
  boost::beast::flat_buffer input_;
  std::optional<http::request_parser<http::string_body>> parser_;
  http::response<http::string_body> response_;
  std::function<bool(std::string&)> writeMore_;
  bool wantsBody_ = true;
  bool isBetweenRequests_ = false;
};

}  // namespace

std::shared_ptr<Connection> makeHttpConnection(const Hub& hub, const Endpoint& remote,
                                               Descriptor socket) {
  return std::make_shared<HttpConnection>(hub, remote, std::move(socket));
}

}  // namespace descant
