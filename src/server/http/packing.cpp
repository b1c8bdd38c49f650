#include "server/http/packing.hpp"

#include <brotli/decode.h>
#include <zlib.h>

#include <array>
#include <memory>

#include "server/data/message.hpp"

namespace rondo::server {
namespace {

/// The unpacked bytes come piece by piece, so that the limit holds before they are all there.
struct Output {
  void keep_all_but(std::size_t unused) {
    if (whole.size() + piece.size() - unused > most) throw body_too_large(most);
    whole.append(reinterpret_cast<const char*>(piece.data()), piece.size() - unused);
  }

  std::size_t most;
  std::string whole = {};
  std::array<std::uint8_t, std::size_t{1} << 16> piece = {};
};

/// Both say whether the packed bytes were whole.
bool inflate_into(Output& output, std::string& bytes) {
  constexpr int with_either_header = 32;
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + with_either_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = bytes.size();
  int code = Z_OK;
  while (code == Z_OK) {
    stream.next_out = output.piece.data();
    stream.avail_out = output.piece.size();
    code = inflate(&stream, Z_NO_FLUSH);
    output.keep_all_but(stream.avail_out);
    // A gzip file may have several members.
    if (code == Z_STREAM_END && stream.avail_in > 0) code = inflateReset(&stream);
  }
  return code == Z_STREAM_END;
}

bool decode_brotli_into(Output& output, const std::string& bytes) {
  const std::unique_ptr<BrotliDecoderState, void (*)(BrotliDecoderState*)> state(
      BrotliDecoderCreateInstance(nullptr, nullptr, nullptr), BrotliDecoderDestroyInstance);
  if (!state) throw std::bad_alloc();
  const auto* input = reinterpret_cast<const std::uint8_t*>(bytes.data());
  std::size_t unread = bytes.size();
  BrotliDecoderResult result = BROTLI_DECODER_RESULT_NEEDS_MORE_OUTPUT;
  while (result == BROTLI_DECODER_RESULT_NEEDS_MORE_OUTPUT) {
    std::uint8_t* next = output.piece.data();
    std::size_t unused = output.piece.size();
    result = BrotliDecoderDecompressStream(state.get(), &unread, &input, &unused, &next, nullptr);
    output.keep_all_but(unused);
  }
  return result == BROTLI_DECODER_RESULT_SUCCESS;
}

}  // namespace

std::string unpacked(std::string bytes, const std::string& coding, std::size_t most) {
  const std::string name = in_lower_case(coding);
  if (name != "gzip" && name != "x-gzip" && name != "deflate" && name != "br") return bytes;
  Output output{most};
  if (name == "br" ? decode_brotli_into(output, bytes) : inflate_into(output, bytes)) return std::move(output.whole);
  throw Refusal(400, "the body is cut off, or is not packed with " + name + "; send it again, or correct its headers");
}

}  // namespace rondo::server
