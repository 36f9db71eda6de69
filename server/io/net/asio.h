// Asio's TCP sockets, for the few sources that need them.
#pragma once

#include <utility>  // Boost 1.74 uses std::exchange without including this

// clang-format off
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
// clang-format on

#include "io/loop/descriptor.h"

namespace descant {

// With the context's own executor, which compiles much faster than the polymorphic default.
using AsioSocket =
    boost::asio::basic_stream_socket<boost::asio::ip::tcp, boost::asio::io_context::executor_type>;

// Stays closed if the kernel cannot watch it, so that the first operation on it fails.
inline AsioSocket toAsioSocket(boost::asio::io_context& context, Descriptor descriptor) {
  AsioSocket socket(context.get_executor());
  boost::system::error_code error;
  // The family only matters to calls that take or give addresses, and none is made.
  socket.assign(boost::asio::ip::tcp::v6(), descriptor.number(), error);
  if (!error) descriptor.release();
  return socket;
}

}  // namespace descant
