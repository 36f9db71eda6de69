#include "io/net/http/login_routes.h"

#include <algorithm>

#include "io/net/http/query_string.h"
#include "protocol/bad_input.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

constexpr std::size_t kMaxFormBytes = 4096;
constexpr int kCookieSeconds = 30 * 86400;

// In "a=1&b=2", or with another separator. Empty if there is no such field.
std::string_view fieldIn(std::string_view fields, char separator, std::string_view name) {
  while (!fields.empty()) {
    const std::size_t end = std::min(fields.find(separator), fields.size());
    const std::string_view field = trim(fields.substr(0, end));
    const std::size_t equals = field.find('=');
    if (equals < field.size() && field.substr(0, equals) == name) return field.substr(equals + 1);
    fields.remove_prefix(std::min(end + 1, fields.size()));
  }
  return {};
}

std::string passwordIn(std::string_view form) {
  std::string password(fieldIn(form, '&', "password"));
  std::ranges::replace(password, '+', ' ');
  return decodePercents(password);
}

}  // namespace

LoginRoutes::LoginRoutes(Logins& logins, std::uint16_t port)
    : logins_(logins), cookieName_(fmt::format("descant_{}", port)) {}

std::string_view LoginRoutes::tokenIn(std::string_view cookies) const {
  return fieldIn(cookies, ';', cookieName_);
}

std::string LoginRoutes::cookieHeader(std::string_view token) const {
  return fmt::format("Set-Cookie: {}={}; Path=/; Max-Age={}; HttpOnly; SameSite=Strict",
                     cookieName_, token, token.empty() ? 0 : kCookieSeconds);
}

std::weak_ptr<const Login> LoginRoutes::loginOf(std::string_view cookies) const {
  return logins_.find(tokenIn(cookies));
}

Right LoginRoutes::rightOf(const PageRequest& request) const {
  return logins_.rightOf(request.remote, !loginOf(request.cookies).expired());
}

Page LoginRoutes::refusal() const {
  return Page::error(logins_.hasPassword() ? 401 : 403, logins_.explainRefusal());
}

Route LoginRoutes::logIn(const PageRequest& request) const {
  if (request.method == "GET") {
    constexpr std::array kAccess{"none", "limited", "full"};
    return Page{.body = fmt::format(R"({{"password":{},"access":"{}"}})", logins_.hasPassword(),
                                    kAccess[static_cast<std::size_t>(rightOf(request))])};
  }
  if (request.method != "POST") return Page::notAllowed("GET, HEAD, POST");
  try {
    logins_.countTry(request.remote);
  } catch (const BadInput& error) {
    return Page::error(logins_.hasPassword() ? 429 : 403, error.what());
  }

  const auto form = std::make_shared<std::string>();
  const bool wantsPage = lowercase(request.accept).find("text/html") != std::string::npos;
  return SlowPage{.take =
                      [form](Bytes piece) {
                        if (form->size() + piece.size() > kMaxFormBytes)
                          throw BadInput("the form is too long");
                        form->append(asText(piece));
                      },
                  .finish =
                      [this, form] {
                        return logins_.isPassword(passwordIn(*form))
                                   ? Page::done()
                                   : Page::error(401, "wrong password");
                      },
                  .after =
                      [this, wantsPage, remote = request.remote](Page& page) {
                        if (page.status != Page::done().status) return;
                        const std::shared_ptr<const Login> login = logins_.logIn(remote);
                        logins_.keep(login);
                        if (wantsPage)
                          page = {.status = 303, .type = "text/plain", .headers = {"Location: /"}};
                        page.headers.push_back(cookieHeader(login->token));
                      }};
}

Route LoginRoutes::logOut(const PageRequest& request) const {
  if (request.method != "POST") return Page::notAllowed("POST");
  logins_.logOut(tokenIn(request.cookies));
  Page page = Page::done();
  page.headers.push_back(cookieHeader(""));
  return page;
}

}  // namespace descant
