"""What a client may send: the limits that hold before anything is kept, and every valid way to upload."""

import gzip
import http.client
import socket
import time
import zlib

from served import FIRM, LIST, TOKEN, Answer, ServerTest

MEBIBYTE = 1 << 20
PREVIEW = "/v1/previews?depot=52,5"
FILE = 'Content-Disposition: form-data; name="problem"; filename="shops.csv"'


def head(line, *headers, token=TOKEN):
    return "\r\n".join([line, "Host: localhost", f"Authorization: Bearer {token}", *headers, "", ""]).encode()


def form(headers=FILE, start="--b\r\n", end="\r\n--b--\r\n", content=LIST):
    return f"{start}{headers}\r\n\r\n{content}{end}"


class HttpTest(ServerTest):
    def setUp(self):
        super().setUp()
        self.ask = self.serve().ask

    def connect(self):
        client = socket.create_connection(("127.0.0.1", self.server.port), timeout=30)
        self.addCleanup(client.close)
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return client

    def answer_on(self, client):
        with http.client.HTTPResponse(client) as response:
            response.begin()
            return Answer(response.status, response.headers, response.read())

    def send(self, *pieces):
        client = self.connect()
        for piece in pieces:
            client.sendall(piece)
        return self.answer_on(client)

    def title_in(self, answer):
        self.assertEqual(answer.status, 200, answer.body)
        self.assertEqual((answer.json["row_count"], answer.json["error"]), (4, None))
        return answer.json["problem"].get("name")


class Limits(HttpTest):
    def test_a_request_is_refused_before_its_body_has_come(self):
        for line, token, status in [
            ("PRI /v1/jobs HTTP/1.1", "wrong", 401),
            ("PRI * HTTP/2.0", "wrong", 400),
            ("POST /v1/jobs HTTP/1.1", "wrong", 401),
            ("PUT /v1/jobs HTTP/1.1", TOKEN, 405),
            ("BREW /v1/jobs HTTP/1.1", TOKEN, 405),
        ]:
            for size in f"Content-Length: {1 << 40}", "Transfer-Encoding: chunked":
                self.refused(self.send(head(line, size, token=token)), status)
        self.refused(self.send(head("POST /v1/jobs/0/edits HTTP/1.1", f"Content-Length: {MEBIBYTE + 1}")), 413, "1 MiB")
        self.refused(self.send(head("POST /v1/jobs HTTP/1.1", "Transfer-Encoding: chunked"), b"4000001\r\n"), 413)

    def test_a_line_without_an_end_is_refused(self):
        chunked = head("POST /v1/jobs HTTP/1.1", "Transfer-Encoding: chunked")
        for start, filler, status, text in [
            (b"GET /", b"x", 414, "too long"),
            (b"GET / HTTP/1.1\r\nCookie: ", b"x", 431, "64 KiB"),
            (b"GET / HTTP/1.1\r\n", b"A: b\r\n", 431, "64 KiB"),
            (chunked + b"1;", b"x", 400, "malformed"),
            (chunked + b"0\r\n", b"A: b\r\n", 400, "malformed"),
        ]:
            self.refused(self.send(start, filler * 100_000), status, text)
        self.assertEqual(self.ask("GET", "/v1/jobs", headers={"Cookie": "x" * 60_000}).status, 200)

    def test_what_is_not_http_or_not_whole_gets_400(self):
        post = f"POST {PREVIEW} HTTP/1.1"
        for request in [
            b"hello\n\n",
            head(post, "Content-Length: -1"),
            head(post, "Content-Length: 1", "Content-Length: 2"),
            head(post, "Transfer-Encoding: gzip"),
            head(post, "Transfer-Encoding: chunked") + b"many\r\n",
            head(post, "Content-Length: 9999") + LIST.encode(),
        ]:
            client = self.connect()
            client.sendall(request)
            client.shutdown(socket.SHUT_WR)
            self.refused(self.answer_on(client), 400)
        for coding in "gzip", "br":
            cut = gzip.compress(LIST.encode())[:-9]
            self.refused(self.ask("POST", PREVIEW, cut, {"Content-Encoding": coding}), 400, "cut off")

    def test_silent_clients_hold_up_neither_others_nor_the_end(self):
        for _ in range(100):
            self.connect().sendall(b"GET /health")
        self.assertEqual(self.send(head("GET /health HTTP/1.1")).status, 200)
        self.server.end()
        self.assertEqual(self.server.process.returncode, 0)


class Uploads(HttpTest):
    def post_form(self, body, parameters="boundary=b"):
        return self.ask("POST", PREVIEW, body, {"Content-Type": f"Multipart/Form-Data; {parameters}"})

    def test_a_part_may_be_named_in_any_valid_way(self):
        for headers, title in [
            ("Content-Disposition: form-data; name=problem; filename=shops.csv", "shops"),
            ('Content-Disposition: form-data; filename="shops.csv"; name="problem"', "shops"),
            ('Content-Type: text/csv\r\ncontent-disposition:form-data;NAME = "problem";filename=shops.csv;', "shops"),
            ('Content-Disposition: form-data;\r\n\tname="problem"; size=9;\r\n filename="shops.csv"\r\nA: b', "shops"),
            (r'Content-Disposition: form-data; filename="a; name=\"b\".csv"; name="problem"', 'a; name="b"'),
            (f"{FILE}; filename*=utf-8''caf%C3%A9+1.csv", "café+1"),
        ]:
            self.assertEqual(self.title_in(self.post_form(form(headers))), title, headers)

    def test_a_form_may_be_framed_in_any_valid_way(self):
        switch = "--b\r\nContent-Disposition: form-data; name=same-driver\r\n\r\n--b\r\n"
        for body, parameters in [
            (form(end="\r\n--b--"), "boundary=b"),
            (form(), "boundary=b; charset=utf-8"),
            (form(), 'charset=utf-8; Boundary="b"'),
            (form(start="A preamble\r\n--b \t\r\n", end="\r\n--b-- \r\nAn epilogue"), "boundary=b"),
            (form(start="--a=b c\r\n", end="\r\n--a=b c--"), 'boundary="a=b c"'),
            (form(content=LIST.replace("\nb,", "\r\n--bb,")), "boundary=b"),
            (form(start=switch), "boundary=b"),
        ]:
            self.assertEqual(self.title_in(self.post_form(body, parameters)), "shops", body)
        self.assertTrue(self.post_form(form(start=switch)).json["problem"]["rules"]["same_driver"])

    def test_a_malformed_form_is_told_its_fault(self):
        self.refused(self.post_form(form(), "charset=utf-8"), 400, "no boundary")
        self.refused(self.post_form(form(end="")), 400, "cut off")
        self.refused(self.post_form(form("Content-Type: text/csv")), 400, "no name")
        self.refused(
            self.post_form(form("Content-Disposition: form-data; name=set", end="\r\n") * 20_002), 413, "flags"
        )

    def test_an_address_may_have_a_question_mark_in_its_query_or_be_whole(self):
        self.assertEqual(self.title_in(self.ask("POST", f"{PREVIEW}&set=name=Why?/Where?", LIST)), "Why?/Where?")
        self.title_in(self.ask("POST", f"http://localhost{PREVIEW}", LIST, {"Host": "other.example"}))
        self.refused(self.ask("POST", f"http://other.example{PREVIEW}", LIST, {"Host": "localhost"}), 403)

    def test_a_body_may_be_packed(self):
        plain = LIST.encode()
        # Brotli can hold bytes as they are: a header with their number, the bytes, and an empty last block.
        stored = ((len(plain) - 1) << 4 | 1 << 20).to_bytes(3, "little") + plain + b"\x03"
        members = gzip.compress(plain[:50]) + gzip.compress(plain[50:])
        for coding, body in ("br", stored), ("deflate", zlib.compress(plain)), ("GZIP", members), ("identity", plain):
            self.title_in(self.ask("POST", "/v1/previews", body, {"Content-Encoding": coding}, **FIRM))

    def test_a_request_may_come_byte_by_byte_with_extensions_and_trailers(self):
        chunks = "".join(f"{len(line):x};a=b\r\n{line}\r\n" for line in LIST.splitlines(keepends=True))
        request = (
            head(f"\r\nPOST {PREVIEW} HTTP/1.1", "Transfer-Encoding: chunked") + f"{chunks}0\r\nA: b\r\n\r\n".encode()
        )
        client = self.connect()
        for byte in request:
            client.sendall(bytes([byte]))
            time.sleep(0.001)
        self.title_in(self.answer_on(client))

    def test_a_client_may_pause_anywhere(self):
        request = head(f"POST {PREVIEW} HTTP/1.1", f"Content-Length: {len(LIST)}") + LIST.encode()
        clients = {sent: self.connect() for sent in (0, 40, len(request) - 40)}
        for sent, client in clients.items():
            client.sendall(request[:sent])
        time.sleep(6)
        for sent, client in clients.items():
            client.sendall(request[sent:])
            self.title_in(self.answer_on(client))

    def test_a_client_that_asks_first_is_told_to_go_on(self):
        client = self.connect()
        client.sendall(head(f"POST {PREVIEW} HTTP/1.1", f"Content-Length: {len(LIST)}", "Expect: 100-continue"))
        self.assertEqual(client.recv(100), b"HTTP/1.1 100 Continue\r\n\r\n")
        client.sendall(LIST.encode())
        self.title_in(self.answer_on(client))

    def test_head_gets_the_headers_alone(self):
        client = self.connect()
        client.sendall(head("HEAD /health HTTP/1.1"))
        with client.makefile("rb") as stream:
            headers, body = stream.read().split(b"\r\n\r\n")
        self.assertEqual(body, b"")
        self.assertIn(b"Content-Length: %d\r\n" % len(self.ask("GET", "/health").body), headers)
        self.assertIn(b"X-Content-Type-Options: nosniff", headers)
