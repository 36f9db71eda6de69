#include "io/net/access.h"

#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <climits>

#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

Endpoint parseListenAddress(std::string_view text, std::uint16_t port) {
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  const std::optional<Endpoint> endpoint = Endpoint::parse(text, port);
  if (!endpoint) {
    throw BadInput("cannot listen on '{}': expected an IP address without a port, or localhost",
                   printable(text));
  }
  return *endpoint;
}

std::string parseHostName(std::string_view name) {
  const std::optional<HostAndPort> parsed = HostAndPort::parse(trim(name));
  if (!parsed || parsed->port) {
    throw BadInput("'{}' is not a host name such as synth.example.org, without a scheme or port",
                   printable(name));
  }
  return parsed->host;
}

// "pi-3" is pi and 3. A name without a number is the first.
std::pair<std::string_view, unsigned> splitHostNumber(std::string_view name) {
  const std::size_t dash = name.rfind('-');
  if (dash == std::string_view::npos) return {name, 1};
  const std::string_view digits = name.substr(dash + 1);
  const char* const end = digits.data() + digits.size();
  unsigned number = 0;
  const auto [stop, error] = std::from_chars(digits.data(), end, number);
  if (error != std::errc() || stop != end || digits.starts_with('0')) return {name, 1};
  return {name.substr(0, dash), number};
}

}  // namespace

Subnet Subnet::parse(std::string_view text) {
  text = trim(text);
  const std::size_t slash = text.find('/');
  const std::optional<Endpoint> base = Endpoint::parse(text.substr(0, slash));
  if (!base) {
    throw BadInput("'{}' is not an IP address or a network such as 192.168.1.0/24",
                   printable(text));
  }
  const unsigned width = base->isV4() ? 32 : 128;
  unsigned bits = width;
  if (slash != std::string_view::npos) {
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data() + slash + 1, end, bits);
    if (error != std::errc() || stop != end || bits > width) {
      throw BadInput("the prefix length of '{}' must be 0 to {}", printable(text), width);
    }
  }
  return {*base, bits + 128 - width};
}

bool Subnet::contains(const Endpoint& endpoint) const {
  if (endpoint.isV4() != base.isV4()) return false;
  const unsigned whole = bits / 8;
  if (!std::equal(base.address.begin(), base.address.begin() + whole, endpoint.address.begin())) {
    return false;
  }
  return bits % 8 == 0 || (base.address[whole] ^ endpoint.address[whole]) >> (8 - bits % 8) == 0;
}

AccessRules::AccessRules(const NetworkConfig& config) : logins_(config.passwordHash) {
  for (const std::string& entry : config.allow) allowed_.push_back(Subnet::parse(entry));
  for (const std::string& name : config.hosts) hosts_.push_back(parseHostName(name));
}

bool AccessRules::admits(const Endpoint& sender) const {
  return sender.isLocalhost() ||
         std::ranges::any_of(allowed_, [&](const Subnet& net) { return net.contains(sender); });
}

bool AccessRules::knowsHost(std::string_view host) const {
  const std::optional<HostAndPort> parsed = HostAndPort::parse(host);
  if (!parsed) return false;
  const std::string& name = parsed->host;
  if (name == "localhost" || Endpoint::parse(name) || std::ranges::count(hosts_, name) > 0) {
    return true;
  }
  const std::string full = machineName();
  const std::string brief = full.substr(0, full.find('.'));
  return name == full || name == brief || name == avahiHost_ || isLocalNameOf(name, brief);
}

void AccessRules::setAvahiHost(std::string_view name) { avahiHost_ = lowercase(name); }

bool AccessRules::trustsOrigin(std::string_view origin, std::string_view host) const {
  const std::size_t scheme = origin.find("://");
  if (scheme == std::string_view::npos) return false;
  const std::optional<HostAndPort> page = HostAndPort::parse(origin.substr(scheme + 3));
  return page && (page == HostAndPort::parse(host) || std::ranges::count(hosts_, page->host) > 0);
}

std::vector<ListenAddress> listenAddresses(const NetworkConfig& config) {
  std::vector<ListenAddress> wanted;
  const auto add = [&](std::string_view text, bool isOptional) {
    wanted.push_back({parseListenAddress(text, config.port), isOptional});
  };
  for (const std::string& entry :
       config.listen.empty() ? std::vector<std::string>{"localhost"} : config.listen) {
    const bool isLocalhost = lowercase(trim(entry)) == "localhost";
    add(isLocalhost ? "127.0.0.1" : trim(entry), false);
    const Endpoint added = wanted.back().endpoint;
    // Many clients take localhost to be ::1, and :: is commonly meant as both families.
    if (isLocalhost || added.isWildcard()) add(added.isV4() ? "::1" : "0.0.0.0", true);
  }
  std::stable_partition(wanted.begin(), wanted.end(),
                        [](const auto& one) { return one.endpoint.isWildcard(); });

  std::vector<ListenAddress> distinct;
  for (const ListenAddress& next : wanted) {
    const auto covers = [&](const ListenAddress& kept) {
      return kept.endpoint == next.endpoint ||
             (kept.endpoint.isWildcard() && kept.endpoint.isV4() == next.endpoint.isV4());
    };
    if (std::ranges::none_of(distinct, covers)) distinct.push_back(next);
  }
  return distinct;
}

bool isLocalNameOf(std::string_view name, std::string_view machine) {
  constexpr std::string_view kDomain = ".local";
  if (!name.ends_with(kDomain)) return false;
  name.remove_suffix(kDomain.size());
  const auto [stem, number] = splitHostNumber(name);
  const auto [ownStem, ownNumber] = splitHostNumber(machine);
  return name == machine || (stem == ownStem && number > ownNumber);
}

std::string machineName() {
  std::array<char, HOST_NAME_MAX + 1> name{};
  gethostname(name.data(), name.size() - 1);
  return lowercase(name.data());
}

void checkListenAddress(const std::string& address) { listenAddresses({.listen = {address}}); }

void checkAllowEntry(const std::string& entry) { Subnet::parse(entry); }

void checkHostName(const std::string& name) { parseHostName(name); }

void checkFeedbackTarget(const std::string& target) {
  const std::optional<HostAndPort> parsed = HostAndPort::parse(trim(target));
  if (!parsed || !parsed->port) {
    throw BadInput("'{}' is not host:port or [IPv6]:port, with a port of 1 to 65535",
                   printable(target));
  }
}

}  // namespace descant
