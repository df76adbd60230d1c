"""Commands forked from an interpreter that has imported everything, which is most of a short run.

Each still has a process, pipes and an exit code of its own. A test that passes `command` or `env`
to `support.run` gets a fresh interpreter, and so do the manual's examples.
"""

import atexit
import json
import os
import pkgutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import NamedTuple

import qxcnf

_MESSAGE_BYTES = 1 << 17
_SECONDS = 120


class _Server(NamedTuple):
    connection: socket.socket
    process: subprocess.Popen


def import_everything():
    for module in pkgutil.walk_packages(qxcnf.__path__, "qxcnf."):
        if module.name != "qxcnf.__main__":
            import_module(module.name)
    import_module("highspy")


@cache
def _server():
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    root = os.path.dirname(os.path.dirname(__file__))
    command = [sys.executable, "-m", "tests.warm", str(theirs.fileno())]
    with theirs:
        process = subprocess.Popen(command, cwd=root, pass_fds=[theirs.fileno()])
    atexit.register(stop)
    return _Server(ours, process)


def stop():
    if _server.cache_info().currsize:
        _server().connection.close()
        _server().process.wait()
        _server.cache_clear()


def run(arguments, stdin, cwd):
    reading, writing = os.pipe()
    request = json.dumps([arguments, str(cwd or os.getcwd()), dict(os.environ)]).encode()
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        socket.send_fds(
            _server().connection, [request], [reading, stdout.fileno(), stderr.fileno()]
        )
        os.close(reading)
        with suppress(BrokenPipeError), open(writing, "wb") as pipe:
            pipe.write(stdin)
        code = int(_server().connection.recv(_MESSAGE_BYTES))
        stdout.seek(0)
        stderr.seek(0)
        return subprocess.CompletedProcess(arguments, code, stdout.read(), stderr.read())


def _serve(connection):
    import_everything()
    while True:
        request, descriptors, _, _ = socket.recv_fds(connection, _MESSAGE_BYTES, 3)
        if not request:
            return
        if not (child := os.fork()):
            _be_the_command(*json.loads(request), descriptors)
        for descriptor in descriptors:
            os.close(descriptor)
        connection.send(b"%d" % os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))


def _be_the_command(arguments, cwd, environment, descriptors):
    from qxcnf.cli.main import entry

    signal.alarm(_SECONDS)
    for standard, descriptor in enumerate(descriptors):
        os.dup2(descriptor, standard)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv[1:] = arguments
    entry()


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
