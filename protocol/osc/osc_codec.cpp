// liblo encodes. Its decoder reads past a truncated blob and knows no arrays, so decoding is here.
#include "protocol/osc/osc_codec.h"

#include <lo/lo.h>

#include <bit>
#include <memory>
#include <new>
#include <type_traits>

#include "protocol/byte_reader.h"
#include "protocol/osc/timetag.h"
#include "protocol/text/text.h"

namespace descant {
namespace {

struct UnknownTypeTag : BadInput {
  using BadInput::BadInput;
};

Bytes takePadded(ByteReader& reader, std::size_t size) {
  const Bytes bytes = reader.take(size);
  reader.take((4 - size % 4) % 4);
  return bytes;
}

std::string_view takeOscString(ByteReader& reader) {
  const std::size_t length = asText(reader.rest()).find('\0');
  if (length == std::string_view::npos) throw BadInput("a string has no end");
  return asText(takePadded(reader, length + 1).first(length));
}

OscValue takeArgument(ByteReader& reader, char tag) {
  switch (tag) {
    case 'i':
    case 'r':
      return static_cast<std::int32_t>(reader.number<std::uint32_t>());
    case 'h':
    case 't':
      return static_cast<std::int64_t>(reader.number<std::uint64_t>());
    case 'f':
      return std::bit_cast<float>(reader.number<std::uint32_t>());
    case 'd':
      return std::bit_cast<double>(reader.number<std::uint64_t>());
    case 's':
    case 'S':
      return std::string(takeOscString(reader));
    case 'c':
      return std::string(1, static_cast<char>(reader.number<std::uint32_t>()));
    case 'b': {
      const Bytes blob = takePadded(reader, reader.number<std::uint32_t>());
      return OscBlob(blob.begin(), blob.end());
    }
    case 'm': {
      const Bytes midi = reader.take(4);
      return OscMidi{midi[0], midi[1], midi[2], midi[3]};
    }
    case 'T':
    case 'F':
      return tag == 'T';
    case 'N':
    case 'I':
      return OscNil{};
    default:
      throw UnknownTypeTag("unknown type tag '{}'", printable({&tag, 1}));
  }
}

Timetag laterTime(Timetag outer, Timetag inner) {
  if (inner <= kImmediately) return outer;  // some senders write 0 for "at once"
  return outer == kImmediately || secondsBetween(outer, inner) > 0 ? inner : outer;
}

void decodeElement(Bytes element, Timetag time, int depth, std::vector<OscBundle>& bundles,
                   const OnDiscard& onDiscard) {
  if (!asText(element).starts_with(kBundleMark)) {
    try {
      OscMessage message = decodeMessage(element);
      if (bundles.empty() || bundles.back().time != time) bundles.push_back({time, {}});
      bundles.back().messages.push_back(std::move(message));
    } catch (const UnknownTypeTag& error) {
      if (!onDiscard) throw;
      onDiscard(element, error.what());
    }
    return;
  }
  if (depth == kMaxBundleDepth) {
    throw BadInput("bundles are nested beyond the limit of {} deep", kMaxBundleDepth);
  }
  ByteReader reader(element.subspan(kBundleMark.size()));
  time = laterTime(time, reader.number<Timetag>());
  while (!reader.isAtEnd()) {
    decodeElement(reader.take(reader.number<std::uint32_t>()), time, depth + 1, bundles, onDiscard);
  }
}

// Owns one of liblo's handles, which are `void*` up to 0.31 and typed pointers from 0.32.
template <class Handle>
using LibloOwner = std::unique_ptr<std::remove_pointer_t<Handle>, void (*)(Handle)>;

// Each returns liblo's status, which is negative when memory has run out.
struct ArgumentAdder {
  lo_message target;

  int operator()(OscNil /*nil*/) const { return lo_message_add_nil(target); }
  int operator()(std::int32_t value) const { return lo_message_add_int32(target, value); }
  int operator()(std::int64_t value) const { return lo_message_add_int64(target, value); }
  int operator()(float value) const { return lo_message_add_float(target, value); }
  int operator()(double value) const { return lo_message_add_double(target, value); }
  int operator()(bool value) const {
    return value ? lo_message_add_true(target) : lo_message_add_false(target);
  }
  int operator()(const std::string& text) const {
    return lo_message_add_string(target, text.c_str());
  }
  int operator()(OscMidi midi) const { return lo_message_add_midi(target, midi.data()); }
  int operator()(const OscBlob& bytes) const {
    if (bytes.empty()) {  // which liblo cannot make; it is a size of 0 under another tag
      if (lo_message_add_int32(target, 0) < 0) return -1;
      lo_message_get_types(target)[lo_message_get_argc(target) - 1] = 'b';
      return 0;
    }
    const LibloOwner<lo_blob> blob(
        lo_blob_new(static_cast<std::int32_t>(bytes.size()), bytes.data()), &lo_blob_free);
    return blob ? lo_message_add_blob(target, blob.get()) : -1;
  }
};

}  // namespace

OscMessage decodeMessage(std::span<const std::uint8_t> bytes) {
  if (!asText(bytes).starts_with('/')) throw BadInput("an OSC address must start with /");
  ByteReader reader(bytes);
  OscMessage message{std::string(takeOscString(reader)), {}};
  if (reader.isAtEnd()) return message;  // old senders leave out an empty list of types
  const std::string_view tags = takeOscString(reader);
  if (!tags.starts_with(',')) throw BadInput("the type tags must start with a comma");
  message.arguments.reserve(tags.size() - 1);
  for (const char tag : tags.substr(1)) {
    if (tag != '[' && tag != ']') message.arguments.push_back(takeArgument(reader, tag));
  }
  if (!reader.isAtEnd()) throw BadInput("{} bytes follow the last argument", reader.rest().size());
  return message;
}

std::vector<OscBundle> decodePacket(std::span<const std::uint8_t> packet,
                                    const OnDiscard& onDiscard) {
  if (packet.size() > kMaxPacketBytes) throw BadInput("the packet is over the limit of 64 KiB");
  std::vector<OscBundle> bundles;
  try {
    decodeElement(packet, kImmediately, 0, bundles, onDiscard);
  } catch (const BadInput& error) {
    throw BadInput("malformed packet: {}", error.what());
  }
  return bundles;
}

std::vector<std::uint8_t> encodeMessage(const OscMessage& message) {
  const LibloOwner<lo_message> built(lo_message_new(), &lo_message_free);
  if (!built) throw std::bad_alloc();
  for (const OscValue& argument : message.arguments) {
    if (std::visit(ArgumentAdder{built.get()}, argument) < 0) throw std::bad_alloc();
  }
  std::vector<std::uint8_t> bytes(lo_message_length(built.get(), message.address.c_str()));
  lo_message_serialise(built.get(), message.address.c_str(), bytes.data(), nullptr);
  return bytes;
}

std::vector<std::uint8_t> encodeBundle(const OscBundle& bundle) {
  std::vector<std::uint8_t> bytes(kBundleMark.begin(), kBundleMark.end());
  appendBigEndian(bytes, bundle.time);
  for (const OscMessage& message : bundle.messages) {
    const std::vector<std::uint8_t> element = encodeMessage(message);
    appendBigEndian(bytes, static_cast<std::uint32_t>(element.size()));
    bytes.insert(bytes.end(), element.begin(), element.end());
  }
  return bytes;
}

}  // namespace descant
