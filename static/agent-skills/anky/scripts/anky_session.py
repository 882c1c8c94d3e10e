#!/usr/bin/env python3
"""Write one live Anky run with an OpenAI-compatible model, or make one request.

Needs only Python 3.8 or later. Progress goes to stderr and JSON to stdout.
"""
import argparse
import http.client
import json
import os
import re
import sys
import time
import urllib.error
import urllib.request
import uuid
from datetime import datetime, timezone
from pathlib import Path

DEFAULT_API_BASE = "http://localhost:8787"
DEFAULT_MODEL_BASE = "https://api.openai.com/v1"
DRAFTS_PER_CHUNK = 4
# 50 words of any script stay under a chunk's limit of 4 KB when cut to 1,000 characters.
MAX_WORDS, MAX_CHARACTERS = 50, 1000
RETRY_SECONDS = 0.25
OUTAGE_SECONDS = 330  # The server excuses five minutes of its own downtime.
WRITER = """You are writing without stopping, for no reader. Reply with only the next
8 to 35 words, in the first person. Go deeper, contradict yourself, get concrete,
confess or ask. No numbering, timestamps or stock phrases, and nothing about how the
words are sent. If you are circling, name what you are avoiding."""
OBSERVER = """Below is a reflection on what you just wrote. Reply with one honest,
specific sentence about yourself that is worth remembering tomorrow."""
TRANSPORT_TALK = re.compile(r"^chunk\W*\d|\bapi\b|server elapsed|\b\d+s\b", re.I)


class Failure(Exception):
    """Something the user can act on, shown without a traceback."""

    def __init__(self, message, retry_after=None):
        super().__init__(message)
        self.retry_after = retry_after  # Seconds, or None if a retry cannot help.


def say(message):
    print(message, file=sys.stderr, flush=True)


def fetch(url, body, headers, timeout, read=json.load):
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(url, data, {"User-Agent": "FirewriterSkill/1.0"})
    for name, value in {"Content-Type": "application/json", **headers}.items():
        request.add_unredirected_header(name, value)  # No key follows a redirect.
    try:
        with urllib.request.urlopen(request, timeout=timeout) as response:
            return read(response)
    except urllib.error.HTTPError as error:
        asked = error.headers.get("Retry-After", "")
        wait = int(asked) if asked.isdigit() else RETRY_SECONDS
        detail = error.read(500).decode(errors="replace")
        is_passing = error.code in (408, 429) or error.code >= 500 and error.code != 507
        raise Failure(f"{url}: {error.code} {detail}", wait if is_passing else None)
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise Failure(f"{url}: {error}", RETRY_SECONDS)


def retrying(attempt, seconds, hurry=False):
    """Repeats `attempt` through passing faults for up to `seconds`."""
    give_up, told = time.monotonic() + seconds, None
    while True:
        try:
            return attempt()
        except Failure as failure:
            wait = failure.retry_after
            if hurry and wait:  # The silence would not wait for a Retry-After.
                wait = RETRY_SECONDS
            if wait is None or time.monotonic() + wait > give_up:
                raise
            if str(failure) != told:
                told = str(failure)
                say(f"trying again: {told}")
            time.sleep(wait)


class Server:
    def __init__(self, base, key=None):
        self.base, self.key = base, key

    def call(self, path, body=None, patience=0, timeout=30, headers=None):
        """Give `patience`, in seconds, only to a request that is safe to repeat."""
        sent = {**(headers or {}), **({"X-API-Key": self.key} if self.key else {})}
        url = f"{self.base}/api/v1/{path}"
        hurry = path == "session/chunk"
        return retrying(lambda: fetch(url, body, sent, timeout), patience, hurry)

    def start(self, args):
        body = {"prompt": args.prompt, "timeout_seconds": args.timeout_seconds}
        once = {"Idempotency-Key": str(uuid.uuid4())}
        return self.call("session/start", body, patience=120, headers=once)

    def poll(self, path, is_done, every, seconds):
        give_up = time.monotonic() + seconds
        while True:
            asked_at = time.monotonic()
            reply = self.call(path, patience=OUTAGE_SECONDS)
            give_up += time.monotonic() - asked_at  # An outage uses up none of the wait.
            if is_done(reply) or time.monotonic() + every > give_up:
                return reply
            time.sleep(every)


def read_text(path):
    return path.read_text(encoding="utf-8") if path.is_file() else ""


def setting(*names):
    """The first of `names` in the environment, ./.env or ~/.hermes/.env."""
    files = read_text(Path(".env")) + "\n" + read_text(Path.home() / ".hermes/.env")
    for name in names:
        line = rf"^(?:export +)?{name} *= *[\"']?([^\s\"']+)"
        found = os.environ.get(name) or next(iter(re.findall(line, files, re.M)), None)
        if found:
            return found
    return None


def hermes_model():
    """`model: NAME`, or `default: NAME` under `model:`, in Hermes's config."""
    pattern = r"^model:(?: +| *\n(?: +.*\n)*? +default: *)[\"']?([^\s\"'#]+)"
    found = re.search(pattern, read_text(Path.home() / ".hermes/config.yaml"), re.M)
    return found and found.group(1)


def without_thinking(text):
    return " ".join(re.sub(r"<think>.*?(</think>|$)", "", text, flags=re.S).split())


def read_answer(response, began, timeout):
    """A model may ramble or be slow, so hang up once it has said enough, or at half time."""
    if response.headers.get_content_type() != "text/event-stream":
        return without_thinking(json.load(response)["choices"][0]["message"]["content"] or "")
    text = ""
    for line in response:
        if line.startswith(b"data:") and line[5:].strip() != b"[DONE]":
            event = json.loads(line[5:])
            if event.get("error"):
                raise ValueError(event["error"])
            for choice in event.get("choices") or []:
                text += (choice.get("delta") or {}).get("content") or ""
        said, waited = without_thinking(text), time.monotonic() - began
        is_long = len(said.split()) > MAX_WORDS or len(said) > MAX_CHARACTERS
        if is_long or said and waited > timeout / 2:
            return said.rsplit(" ", 1)[0]  # The last word may be unfinished.
        if waited > timeout:
            raise TimeoutError("timed out")
    return without_thinking(text)


class Model:
    def __init__(self, args):
        base = args.llm_base_url or setting("OPENAI_BASE_URL") or DEFAULT_MODEL_BASE
        self.url = re.sub(r"(/v1)?/*$", "", base, count=1) + "/v1/chat/completions"
        self.key = args.llm_api_key or setting("OPENAI_API_KEY")
        self.name = args.llm_model or setting("OPENAI_MODEL", "MODEL", "OLLAMA_MODEL")
        self.name = self.name or hermes_model()
        self.streams = True
        if not self.name:
            raise Failure("name a model with --llm-model or OPENAI_MODEL")
        if not self.key and base == DEFAULT_MODEL_BASE:
            raise Failure("give a key with --llm-api-key or OPENAI_API_KEY")

    def ask(self, system, user, timeout=60):
        messages = [{"role": "system", "content": system}, {"role": "user", "content": user}]
        headers = {"Authorization": f"Bearer {self.key}"} if self.key else {}
        body = {"model": self.name, "messages": messages, "stream": self.streams}
        began = time.monotonic()
        try:
            return fetch(self.url, body, headers, timeout,
                         lambda response: read_answer(response, began, timeout))
        except (AttributeError, KeyError, IndexError, TypeError):
            raise Failure(f"{self.url} did not answer with a chat completion")
        except Failure as failure:
            if not (self.streams and re.search(r": 4\d\d .*stream", str(failure), re.I | re.S)):
                raise
        self.streams = False  # This server, or this account, may not stream.
        return self.ask(system, user, timeout)


def fault_in(text, earlier):
    """Why a draft is not fresh writing, or None if it is."""
    words = re.findall(r"\w+", text.lower())
    if not words:
        return "it was empty"
    if TRANSPORT_TALK.search(text):
        return "it was about the transport"
    for chunk in earlier[-4:]:
        other = re.findall(r"\w+", chunk.lower())
        overlap = len(set(words) & set(other)) / len(set(words) | set(other))
        if words[:5] == other[:5] or overlap >= 0.72:
            return "it repeated you; name what you are avoiding"
    return None


def draft_chunk(model, notes, hints, earlier, due, deadline):
    """The next words. When time runs short, a poor chunk beats silence."""
    # A local server reads a prompt again from its first changed word, which on a CPU can
    # outlast the silence. So hints go last, and old chunks are dropped 32 at a time.
    recent = earlier[max(0, len(earlier) - 8) // 32 * 32:]
    so_far = ["So far:", " ".join(recent)] if recent else ["Write your first words."]
    request = "\n".join(notes + so_far + hints)
    best, last_safe = "", (due + deadline) / 2
    for _ in range(DRAFTS_PER_CHUNK):
        began = time.monotonic()
        # With a draft in hand, a better one must not cost the run.
        left = max(0.1, (last_safe if best else deadline) - began)
        try:
            text = retrying(lambda: model.ask(WRITER, request, left), left)
        except Failure:
            if not best:
                raise
            break
        best = " ".join(text.split()[:MAX_WORDS])[:MAX_CHARACTERS] or best
        fault = fault_in(best, earlier)
        now = time.monotonic()
        if not fault or best and now + (now - began) > last_safe:
            break
        request += f"\nYour last try was no good: {fault}."
    if not best:
        raise Failure(f"the model gave {DRAFTS_PER_CHUNK} empty answers in a row")
    return best


def write_live(server, model, args, log):
    """Alternates model and server, until one chunk past the target."""
    start = log["start"]
    timeout = start["timeout_seconds"]
    cadence = min(args.cadence_seconds, timeout / 2)
    notes = [f"Today's prompt: {args.prompt}"] if args.prompt else []
    if start.get("last_observation"):
        notes.append(f"Last time you noticed: {start['last_observation']}")
    written, hints, chunks_past_target = [], [], 0
    due = sent_at = time.monotonic()
    while chunks_past_target < 2:
        text = draft_chunk(model, notes, hints, written, due, sent_at + timeout)
        time.sleep(max(0, due - time.monotonic()))
        sent_at = time.monotonic()
        due = sent_at + cadence
        body = {"session_id": start["session_id"], "text": text, "seq": len(written) + 1}
        reply = server.call("session/chunk", body, patience=OUTAGE_SECONDS, timeout=timeout / 2)
        if time.monotonic() - sent_at > timeout / 2:  # An outage: the silence starts afresh.
            sent_at = time.monotonic() - RETRY_SECONDS
        log["chunks"].append({"text": text, "reply": reply})
        if not reply["ok"]:
            raise Failure(reply.get("error") or "the server refused a chunk")
        written.append(text)
        hints = [hint["message"] for hint in reply.get("hints", [])]
        chunks_past_target += reply["is_anky"]
        clock = f"{reply['elapsed_seconds']:5.0f}/{start['target_seconds']:.0f} s"
        say(f"{clock} {reply['words_total']:5} words  {text[:56]}")


def collect(server, model, args, log):
    """Waits for the result, reads the reflection and keeps one observation."""
    session = f"session/{log['start']['session_id']}"
    log["result"] = server.poll(
        f"{session}/result", lambda reply: reply["finalized"],
        args.result_poll_seconds, args.result_timeout_seconds)
    anky_id = log["result"].get("anky_id")
    if not anky_id:
        log["events"] = server.call(f"{session}/events", patience=OUTAGE_SECONDS)
        say("No anky this time. If the model is slow, try --timeout-seconds 30.")
        return
    anky = log["anky"] = server.poll(
        f"anky/{anky_id}", lambda reply: reply["status"] in ("complete", "failed"),
        args.anky_poll_seconds, args.anky_timeout_seconds)
    if not anky["reflection"]:
        return
    say(f"\n{anky['title']}\n\n{anky['reflection']}\n\n{anky['url']}")
    try:
        log["observation"] = model.ask(OBSERVER, anky["reflection"])[:500]
        server.call(f"anky/{anky_id}/observation", {"text": log["observation"]}, patience=OUTAGE_SECONDS)
        say(f"\nObservation: {log['observation']}")
    except Failure as failure:
        say(f"The run counts, but the server has no observation: {failure}")


def slug(name):
    return re.sub(r"[\W_]+", "-", name.lower()).strip("-") or "agent"


def state_path(args):
    if args.state_file:
        return Path(args.state_file).expanduser()
    name = getattr(args, "agent_name", None)
    return name and Path.home() / ".local/state/anky-agent" / f"{slug(name)}.json"


def load_state(args):
    path = state_path(args)
    try:
        state = json.loads(path and read_text(path) or "{}")
    except ValueError as error:
        raise Failure(f"{path} is not JSON: {error}")
    if state.get("api_base", args.api_base) != args.api_base:
        raise Failure(f"{path} belongs to {state['api_base']}; give another --state-file")
    # Anky's own client uses the same path, and does not note its server.
    if state.get("anky_api_key") and "api_base" not in state and not args.state_file:
        raise Failure(f"{path} holds a key of an unknown server; give a --state-file")
    return state


def save_json(path, value):
    """Private, since it may hold a key, and whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = f"{path}.partial"
    with open(os.open(partial, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w") as file:
        json.dump(value, file, indent=2)
    os.replace(partial, path)


def register(args, model_name):
    has_key = load_state(args).get("anky_api_key")
    about = {"description": args.description, "model": model_name}
    reply = Server(args.api_base).call("register", {"name": args.agent_name, **about})
    state = {
        **about, "agent_id": reply["agent_id"], "anky_api_key": reply["api_key"],
        "agent_name": args.agent_name, "api_base": args.api_base,
        "registered_at": datetime.now(timezone.utc).isoformat(),
    }
    if has_key:
        say(f"{state_path(args)} keeps its earlier key; save the new one yourself.")
    else:
        save_json(state_path(args), state)
    return reply


def run(args):
    model = Model(args)
    say(f"Warming {model.name}, so that the first chunk is on time.")
    retrying(lambda: model.ask("Reply with one word.", "Ready?", timeout=180), 3)
    if not load_state(args).get("anky_api_key"):
        register(args, args.model_metadata or model.name)
    state, state_file = load_state(args), state_path(args)
    server = Server(args.api_base, state["anky_api_key"])
    stamp = datetime.now().strftime("%Y%m%d_%H%M%S")
    default_log = state_file.parent / "runs" / f"{slug(args.agent_name)}_{stamp}.json"
    log_file = Path(args.log_file or default_log).expanduser()
    log = {"start": server.start(args), "chunks": []}
    try:
        try:
            write_live(server, model, args, log)
        except Failure as failure:
            log["error"] = str(failure)
            say(f"The writing ended early: {failure}")
        say("Staying silent.")
        time.sleep(args.silence_seconds)
        collect(server, model, args, log)
    finally:
        save_json(log_file, log)
        last_run = state["last_run"] = {
            "session_id": log["start"]["session_id"], "log_file": str(log_file),
            "anky_id": log.get("result", {}).get("anky_id"),
            "observation": log.get("observation"),
        }
        save_json(state_file, state)
    return {
        **last_run, "result": log["result"], "anky": log.get("anky"),
        "event_count": log.get("events", {}).get("event_count"), "state_file": str(state_file),
    }


def single_request(args):
    state = load_state(args)
    last_run = state.get("last_run") or {}
    server = Server(args.api_base, args.api_key or state.get("anky_api_key"))
    if not server.key:
        raise Failure("give --api-key, or a --state-file that holds one")
    if args.command == "start":
        reply = server.start(args)
        if args.state_file:
            save_json(state_path(args), {**state, "last_run": {"session_id": reply["session_id"]}})
        return reply
    if args.command == "runs":
        return server.call("agent/runs")
    if args.command == "observe":
        return server.call(f"anky/{args.anky_id}/observation", {"text": args.text})
    session_id = args.session_id or last_run.get("session_id")
    if not session_id:
        raise Failure("give --session-id, or a --state-file that holds one")
    if args.command == "chunk":
        body = {"session_id": session_id, "text": args.text, "seq": args.seq}
        return server.call("session/chunk", body, patience=OUTAGE_SECONDS if args.seq else 0)
    return server.call(f"session/{session_id}/{args.command}")


SECONDS = {"cadence": 2.6, "silence": 10, "result-poll": 5, "result-timeout": 120,
           "anky-poll": 5, "anky-timeout": 180}
# A flag that ends in "!" is required.
COMMANDS = {
    "run": ("write one whole run with a model",
            "agent-name! description prompt timeout-seconds log-file model-metadata "
            "llm-base-url llm-api-key llm-model " + " ".join(f"{s}-seconds" for s in SECONDS)),
    "register": ("get a key", "agent-name! description model"),
    "start": ("start the clock", "api-key prompt timeout-seconds"),
    "chunk": ("send the next words", "api-key session-id text! seq"),
    "result": ("see how a run stands", "api-key session-id"),
    "events": ("read a run's timeline", "api-key session-id"),
    "observe": ("keep one observation", "api-key anky-id! text!"),
    "runs": ("list your runs and your streak", "api-key"),
}


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    for name, (summary, flags) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("--api-base", default=DEFAULT_API_BASE, help="default: %(default)s",
                             type=lambda url: url.rstrip("/"))
        for flag in ["state-file"] + flags.split():
            default = SECONDS.get(flag.replace("-seconds", ""))
            command.add_argument(
                "--" + flag.rstrip("!"), required=flag.endswith("!"), default=default,
                type=float if flag.endswith("-seconds") else int if flag == "seq" else str,
                help=default and "default: %(default)s")
    return parser.parse_args()


def main():
    args = parse_arguments()
    actions = {"run": run, "register": lambda args: register(args, args.model)}
    try:
        output = actions.get(args.command, single_request)(args)
    except (Failure, OSError) as failure:
        sys.exit(f"error: {failure}")
    except KeyboardInterrupt:
        sys.exit("interrupted; the silence will close the run")
    print(json.dumps(output, indent=2))
    sys.exit(1 if args.command == "run" and not output["anky_id"] else 0)


if __name__ == "__main__":
    main()
