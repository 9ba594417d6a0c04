import json

import pytest

from configurator.web import limits
from tests.web.servers import CRANE

JSON = {"Content-Type": "application/json"}
QUESTION = json.dumps({"spec": CRANE}).encode()


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:8000", 200),
        ("[::1]:8000", 200),
        ("cranes.EXAMPLE.com", 200),
        ("other.example.com", 400),
        ("localhost.example.com", 400),
        ("localhost:80@other.example.com", 400),
        ("192.0.2.1", 400),
        ("", 400),
    ],
)
def test_only_the_server_s_own_names_are_answered(client, host, status):
    assert {client.get(path, headers={"Host": host}).status_code for path in ("/", "/api/schema")} == {status}


@pytest.mark.parametrize(
    ("origin", "status"),
    [
        ("{address}", 200),
        ("https://cranes.example.com", 200),
        ("https://other.example.com", 403),
        ("http://127.0.0.1:1", 403),
        ("null", 403),
    ],
)
def test_another_site_s_page_cannot_post(client, address, origin, status):
    headers = JSON | {"Origin": origin.format(address=address)}
    assert client.post("/api/solve", content=QUESTION, headers=headers).status_code == status


@pytest.mark.parametrize("kind", ["text/plain", "application/x-www-form-urlencoded", "multipart/form-data", None])
def test_what_a_form_can_send_is_refused(client, kind):
    for path in ("/api/solve", "/api/read?name=crane.json"):
        assert client.post(path, content=QUESTION, headers={"Content-Type": kind} if kind else {}).status_code == 415


@pytest.mark.parametrize("chunked", [False, True])
@pytest.mark.parametrize(("excess", "status"), [(0, 200), (1, 413)])
def test_the_size_of_a_request_is_limited(client, chunked, excess, status):
    body = QUESTION.ljust(limits.BODY_BYTES + excess)
    response = client.post("/api/solve", content=iter([body[:1000], body[1000:]]) if chunked else body, headers=JSON)
    assert ("content-length" not in response.request.headers, response.status_code) == (chunked, status)


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"{",
        b"[]",
        b"\xff\xfe\xfd",
        b'{"spec": {"payload": 3, "payload": 30}}',
        b'{"spec": {"name": "\\ud800"}}',
        b'{"spec": {"payload": NaN}}',
        b'{"spec": {}, "time_limit": Infinity}',
        b'{"spec": {"payload": ' + b"9" * 5000 + b"}}",
        b'{"spec": ' + b"[" * 5000 + b"]" * 5000 + b"}",
    ],
    ids=lambda body: repr(body[:40]),
)
def test_a_broken_body_is_refused_in_words(client, body):
    response = client.post("/api/solve", content=body, headers=JSON)
    assert (response.status_code, response.json()["status"]) == (422, "error")


@pytest.mark.parametrize("path", ["/", "/docs", "/static/main.js", "/api/schema", "/nowhere"])
def test_every_answer_carries_the_security_policy(client, path):
    headers = client.get(path).headers
    assert headers["content-security-policy"].startswith("default-src 'none'; script-src 'self';")
    assert headers["x-content-type-options"] == "nosniff"


def test_only_the_page_s_own_files_are_served(client):
    assert client.get("/static/%2e%2e/app.py").status_code == 404
