"""The entry point, and the one place that turns errors into messages and exit codes."""

import gc
import os
import sys
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

import click

from qxcnf import __version__
from qxcnf.cli import commands, exits
from qxcnf.cli.output import in_flags, say
from qxcnf.errors import InputError, QxcnfError, UsageError
from qxcnf.support.messages import printable

# The order of the help. Any other file in `commands/` comes after these.
_FIRST = (
    "run",
    "explain",
    "check",
    "mus",
    "mcs",
    "enumerate",
    "forced",
    "redundant",
    "verify",
    "trace",
)


class _Commands(click.Group):
    """Imports only the command that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        from pkgutil import iter_modules

        return list(dict.fromkeys([*_FIRST, *(m.name for m in iter_modules(commands.__path__))]))

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        word = args[0]
        is_file = word == "-" or os.path.isfile(word) or bool(os.path.splitext(word)[1])
        if is_file and not ctx.resilient_parsing and self.get_command(ctx, word) is None:
            from shlex import join

            meant = "run" if word.endswith(".py") else "explain"
            raise UsageError(
                f"a command must come first; try: qxcnf {meant} {printable(join(args))}"
            )
        return super().resolve_command(ctx, args)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _FIRST and cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{commands.__name__}.{cmd_name}").command
        return command


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    subcommand_metavar="COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.version_option(__version__, message="qxcnf %(version)s")
@click.pass_context
def qxcnf(ctx: click.Context) -> int:
    """Explain why a CNF formula is unsatisfiable.

    A minimal unsatisfiable subset (MUS) is a set of clauses that conflict, none of which can be
    spared. qxcnf finds one with QuickXPlain.

    If a Python script builds the formula, 'qxcnf run' names its faulty lines. In a file, add two
    kinds of comment, and answers come in your own words.
    With --sections, the comments that head your clauses serve as groups.

    \b
      c var 7 ann_monday          names variable 7
      c qx group cover monday     makes one constraint of the clauses below

    \b
    Examples:
      qxcnf run script.py
      qxcnf explain formula.cnf
      qxcnf check formula.cnf
      qxcnf stats formula.cnf --split half
      qxcnf mus formula.cnf | qxcnf verify
      qxcnf mcs formula.cnf --repaired -o fixed.cnf
    """
    if ctx.invoked_subcommand is None:
        click.echo(ctx.get_help(), err=True)
    return exits.BAD_INPUT


def main(arguments: list[str] | None = None) -> int:
    try:
        # On Windows, click would take a pattern such as --helpers 'aux_*' for file names.
        return int(qxcnf.main(arguments, "qxcnf", standalone_mode=False, windows_expand_args=False))
    except click.ClickException as error:
        context = getattr(error, "ctx", None)
        hint = f" (see '{context.command_path} --help')" if context else ""
        message = error.format_message() + hint
        code = exits.BAD_INPUT
    except (InputError, UsageError) as error:
        message = in_flags(error.parts)
        code = exits.BAD_INPUT
    except QxcnfError as error:
        message = str(error)
        code = exits.FAULT
    except (click.Abort, KeyboardInterrupt):
        message = "interrupted"
        code = exits.STOPPED
    except MemoryError:
        message = "out of memory"
        code = exits.FAULT
    except exits.PipeClosed:
        return exits.PIPE_CLOSED
    except Exception as error:
        message = f"internal fault: {type(error).__name__}: {error}"
        code = exits.FAULT
    say(message)
    return code


def entry() -> NoReturn:
    # The process is short-lived: collecting garbage or freeing a large formula is wasted time.
    gc.disable()
    code = main()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError):
            stream.flush()
    os._exit(code)
