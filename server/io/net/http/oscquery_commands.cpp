#include "io/net/http/oscquery_commands.h"

#include <nlohmann/json.hpp>

#include "control/controller.h"
#include "io/net/http/oscquery.h"
#include "io/net/http/website.h"

namespace descant {

void obeyOscQueryCommand(std::string_view text, const std::shared_ptr<Peer>& peer, const Hub& hub) {
  const nlohmann::json request = nlohmann::json::parse(text, nullptr, false);
  const auto field = [&](const char* name) {
    const auto found = request.find(name);
    return found != request.end() && found->is_string() ? found->get<std::string>() : "";
  };
  const std::string command = field("COMMAND");
  const std::string path = field("DATA");
  if (command != "LISTEN" && command != "IGNORE") {
    hub.controller.sendError(
        *peer, "", R"(a text message must be {"COMMAND": "LISTEN" or "IGNORE", "DATA": path})");
  } else if (path.empty() || !hub.website.query().has(path)) {
    hub.controller.sendError(*peer, path, "unknown address");
  } else if (command == "LISTEN") {
    hub.subscriptions.listen(peer, path);
  } else {
    hub.subscriptions.ignore(*peer, path);
  }
}

}  // namespace descant
