// The only source that includes Beast, which is slow to compile.
#include "io/net/http/http_connection.h"

#include "io/net/asio.h"

// clang-format off
#include <fmt/core.h>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/buffer_body.hpp>
#include <boost/beast/http/write.hpp>
#include <boost/beast/websocket/stream.hpp>
// clang-format on

#include "control/worker.h"
#include "io/net/access.h"
#include "io/net/http/file_routes.h"
#include "io/net/http/oscquery_commands.h"
#include "io/net/http/website.h"
#include "io/net/osc/osc_stream.h"
#include "protocol/osc/osc_codec.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

namespace http = boost::beast::http;
using HttpRequest = http::request<http::buffer_body>;

// One type for every handler, so that Beast's operations are instantiated once.
using Completion = std::function<void(const boost::system::error_code&, std::size_t)>;

constexpr std::uint32_t kMaxHeaderBytes = 16 << 10;  // cookies of other local servers come here too
constexpr std::size_t kUploadPieceBytes = 64 << 10;
constexpr std::chrono::seconds kPieceTime{30};  // for a response, or a piece of a file, to pass
constexpr std::chrono::seconds kDiscardTime{5};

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
      peer()->shareLogin(hub().website.logins().loginOf(toView(upgrade_[http::field::cookie])));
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
    parser.body_limit(std::numeric_limits<std::uint64_t>::max());  // each route has its own
    timeout_.set(kStallTime, [this] { close(); });
    http::async_read_header(socket_, input_, parser, whileOpen(*this, [this](const auto& error) {
                              isBetweenRequests_ = keepsAlive_ = false;
                              wantsBody_ = true;
                              error ? failToRead(error) : answer();
                            }));
  }

  void failToRead(const boost::system::error_code& error) {
    if (error == http::error::end_of_stream) return close();
    respond(error == http::error::header_limit
                ? Page::error(431, "the headers are over the limit of 16 KiB")
                : Page::error(400, "neither OSC nor HTTP: " + error.message()));
  }

  void answer() {
    const HttpRequest& request = parser_->get();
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
          hub(), remote(), std::move(socket_), parser_->release()));
    }

    keepsAlive_ = request.version() >= 11 && request.keep_alive();
    const auto length = parser_->content_length();
    Route route = hub().website.route(
        {wantsBody_ ? toView(request.method_string()) : "GET", toView(request.target()),
         toView(request[http::field::accept]), toView(request[http::field::cookie]),
         length ? std::optional(*length) : std::nullopt, remote()});
    if (auto* slow = std::get_if<SlowPage>(&route)) {
      slow_ = std::make_shared<SlowPage>(std::move(*slow));
      return onWorker([steps = slow_] { steps->begin ? steps->begin() : void(); },
                      [this] { inviteBody(); });
    }
    Page& page = std::get<Page>(route);
    respond(page.status == 200 && length.value_or(0) > kMaxHeaderBytes
                ? Page::error(413, "the body is over the limit of 16 KiB")
                : std::move(page));
  }

  void forbid(std::string_view header, std::string_view value) {
    const std::string cause = fmt::format(
        "the {} '{}' is foreign; the config's hosts list can admit it", header, printable(value));
    hub().connections.warn(remote(), cause);
    respond(Page::error(403, cause));
  }

  // What the job throws is the answer, or cuts off one that has begun.
  void onWorker(std::function<void()> job, std::function<void()> then, bool mustEnd = false) {
    timeout_.cancel();
    const auto failure = std::make_shared<std::optional<Page>>();
    const auto attempt = [failure, job = std::move(job)] {
      try {
        job();
      } catch (const std::exception& error) {
        *failure = pageOfError(error);
      }
    };
    hub().worker.runFor(
        this, attempt, [this, self = shared_from_this(), failure, mustEnd, then = std::move(then)] {
          if (isClosed() && (!mustEnd || *failure)) return;
          if (!*failure) return then();
          if (!page_.readPiece) return respond(std::move(**failure));
          hub().connections.warn(remote(), trim((*failure)->body));
          close();
        });
  }

  // ---- The request's body.

  void inviteBody() {
    if (parser_->is_done()) return finish();
    if (!slow_->take) return respond(Page::error(400, "this takes no body"));
    input_.reserve(kUploadPieceBytes);  // which is how much Beast reads at a time
    if (!boost::beast::iequals(parser_->get()[http::field::expect], "100-continue"))
      return readBody();
    write("HTTP/1.1 100 Continue\r\n\r\n", [this] { readBody(); });
  }

  void readBody() {
    const auto piece = std::make_shared<std::vector<std::uint8_t>>(kUploadPieceBytes);
    parser_->get().body() = {piece->data(), piece->size()};
    timeout_.set(kPieceTime, [this] { close(); });
    http::async_read(socket_, input_, *parser_, whileOpen(*this, [this, piece](const auto& error) {
                       if (error && error != http::error::need_buffer) return failToRead(error);
                       piece->resize(piece->size() - parser_->get().body().size);
                       onWorker([steps = slow_, piece] { steps->take(*piece); },
                                [this] { parser_->is_done() ? finish() : readBody(); });
                     }));
  }

  void finish() {
    const auto page = std::make_shared<Page>();
    const auto answerWithIt = [this, after = slow_->after, page] {
      try {
        if (after) after(*page);
      } catch (const std::exception& error) {
        *page = pageOfError(error);
      }
      if (!isClosed()) respond(std::move(*page));
    };
    onWorker([steps = slow_, page] { *page = steps->finish(); }, answerWithIt, true);
  }

  // It may hold a large file that has to be removed, which the answer should not outrun.
  void dropSlowPage(std::function<void()> then) {
    if (!slow_) return then();
    onWorker([steps = std::move(slow_)] { *steps = {}; }, std::move(then));
  }

  // ---- The response.

  void respond(Page page) {
    page_ = std::move(page);
    keepsAlive_ = keepsAlive_ && parser_->is_done();
    dropSlowPage([this] { completeBody(); });
  }

  void completeBody() {
    if (page_.writeMore && page_.writeMore(page_.body)) {
      return timeout_.set({}, [this] { completeBody(); });
    }
    if (!page_.readPiece) page_.length = page_.body.size();
    if (!wantsBody_) return write(header(), [this] { endResponse(); });
    write(header() + page_.body, [this] { page_.readPiece ? writePiece() : endResponse(); });
  }

  // For HTTP/1.0, the closing of the connection ends a body of unknown length.
  bool isChunked() const { return !page_.length && parser_->get().version() >= 11; }

  std::string header() const {
    std::string text = fmt::format(
        "HTTP/1.1 {} {}\r\nContent-Type: {}\r\nCache-Control: no-store\r\n"
        "X-Content-Type-Options: nosniff\r\nContent-Security-Policy: default-src 'self'; "
        "connect-src 'self' ws: wss:; frame-ancestors 'none'\r\n",
        page_.status, toView(http::obsolete_reason(http::int_to_status(page_.status))), page_.type);
    if (!keepsAlive_) text += "Connection: close\r\n";
    if (isChunked()) {
      text += "Transfer-Encoding: chunked\r\n";
    } else if (page_.length && page_.status != Page::done().status) {
      text += fmt::format("Content-Length: {}\r\n", *page_.length);
    }
    for (const std::string& line : page_.headers) text.append(line).append("\r\n");
    return text + "\r\n";
  }

  void writePiece() {
    const auto piece = std::make_shared<std::string>();
    onWorker([read = page_.readPiece, piece] { *piece = read(); },
             [this, piece] {
               const bool isLast = piece->empty();
               write(isChunked() ? fmt::format("{:x}\r\n{}\r\n", piece->size(), *piece)
                                 : std::move(*piece),
                     [this, isLast] { isLast ? endResponse() : writePiece(); });
             });
  }

  void write(std::string bytes, const std::function<void()>& then) {
    output_ = std::move(bytes);
    timeout_.set(kPieceTime, [this] { close(); });
    boost::asio::async_write(
        socket_, boost::asio::buffer(output_),
        whileOpen(*this, [this, then](const auto& error) { error ? close() : then(); }));
  }

  void endResponse() {
    page_ = {};
    output_ = {};
    isBetweenRequests_ = true;
    if (keepsAlive_) return start();
    if (parser_->is_done()) return close();
    // Closing with input unread would reset the connection, and a browser would lose the answer.
    boost::system::error_code ignored;
    socket_.shutdown(AsioSocket::shutdown_send, ignored);
    timeout_.set(kDiscardTime, [this] { close(); });
    discardInput();
  }

  void discardInput() {
    output_.resize(kUploadPieceBytes);
    socket_.async_read_some(
        boost::asio::buffer(output_),
        whileOpen(*this, [this](const auto& error) { error ? close() : discardInput(); }));
  }

  void cleanUp() override {
    dropSlowPage([] {});
    timeout_.cancel();
    boost::system::error_code ignored;
    socket_.close(ignored);
  }

  AsioSocket socket_;
  Timeout timeout_;
  boost::beast::flat_buffer input_;
  std::optional<http::request_parser<http::buffer_body>> parser_;
  std::shared_ptr<SlowPage> slow_;
  Page page_;
  std::string output_;
  bool wantsBody_ = true;
  bool keepsAlive_ = false;
  bool isBetweenRequests_ = false;
};

}  // namespace

std::shared_ptr<Connection> makeHttpConnection(const Hub& hub, const Endpoint& remote,
                                               Descriptor socket) {
  return std::make_shared<HttpConnection>(hub, remote, std::move(socket));
}

}  // namespace descant
