#include "printer.h"

#include <fmt/core.h>

#include <cstdio>
#include <nlohmann/json.hpp>

#include "protocol/osc/arguments.h"
#include "protocol/text/text.h"

namespace descant::ctl {
namespace {

using Json = nlohmann::ordered_json;

std::string plainText(const OscValue& value) {
  const auto* text = std::get_if<std::string>(&value);
  return text != nullptr ? printable(*text, std::string::npos) : describe(value);
}

// A number goes through its shortest text, so that a float of 0.3 is not 0.30000001192092896.
Json toJson(const OscValue& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  return asNumber(value) ? Json::parse(describe(value)) : Json();
}

std::string formatJson(const OscMessage& message) {
  const std::vector<OscValue>& values = message.arguments;
  Json object = Json::object();
  if (message.address == "/status/reply") {
    for (std::size_t i = 0; i + 1 < values.size(); i += 2) {
      object[plainText(values[i])] = toJson(values[i + 1]);
    }
  } else {
    object["address"] = message.address;
    object["arguments"] = Json::array();
    for (const OscValue& value : values) object["arguments"].push_back(toJson(value));
  }
  return object.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string formatPlain(const OscMessage& message) {
  if (message.address != "/status/reply") return describe(message) + '\n';
  const std::vector<OscValue>& values = message.arguments;
  std::string lines;
  for (std::size_t i = 0; i + 1 < values.size(); i += 2) {
    lines += fmt::format("{} {}\n", plainText(values[i]), plainText(values[i + 1]));
  }
  return lines;
}

bool isComplaint(const OscMessage& message) {
  return message.address == "/error" || message.address == "/warning";
}

}  // namespace

void complain(std::string_view text) {
  std::fputs(fmt::format("descantctl: {}\n", text).c_str(), stderr);
}

void Printer::operator()(const OscMessage& message) {
  if (!isComplaint(message)) {
    std::fputs((isJson_ ? formatJson(message) : formatPlain(message)).c_str(), stdout);
    return;
  }
  hasSeenError_ |= message.address == "/error";
  std::string text = message.address == "/warning" ? "warning" : "";
  for (const OscValue& value : message.arguments) {
    text.append(text.empty() ? "" : ": ").append(plainText(value));
  }
  complain(text);
}

}  // namespace descant::ctl
