"""Every option, declared once."""

import os
import re
from collections.abc import Callable, Iterator
from typing import Any

import click

from qxcnf.cli.output import Input
from qxcnf.cli.session import ChoiceArgument
from qxcnf.input.dimacs.tokens import FORMATS
from qxcnf.options import MAX_JOBS, SOLVER_CHOICES, TECHNIQUES
from qxcnf.quickxplain import split_function

Decorator = Callable[[Any], Any]

ARGUMENTS = "qxcnf.arguments"  # the key under which click's context has them as they were given

_MODE_HELP = {
    "fast": "any minimal set, as quickly as possible",
    "preferred": "the one that favours earlier constraints",
    "textbook": "the same, with one solver call a test",
    "smallest": "one with the fewest constraints",
    "cheapest": "one of the least WCNF weight",
}
_UNITS = "KMGT"
# The sections of the help, each with its everyday options first. A command's other options are
# about its answer too, and follow those of that section.
_HELP_SECTIONS = {
    "The script": "module python solve save",
    "The answer": "format full all why including relax solution output",
    "The input": "sections assume assume-file background background-file choose choices names "
    "helpers input-format strict max-size",
    "The search": "timeout mode solver jobs split without verbose quiet help",
}


class Command(click.Command):
    """Tells the session which files are inputs, and in which order the choices were given.

    click itself forgets how --choose and --choices were mixed.
    """

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[ARGUMENTS] = list(args)
        flags = list(self._flags_in(ctx, args))
        rest = super().parse_args(ctx, args)
        if not ctx.resilient_parsing:
            ctx.params["inputs"] = list(self._inputs(ctx))
            literals = iter(ctx.params.pop("choose"))
            paths = iter(ctx.params["choices"])
            choices = []
            for flag in flags:
                if flag == "--choose":
                    choices.append(ChoiceArgument(next(literals), is_path=False))
                elif flag == "--choices":
                    choices.append(ChoiceArgument(next(paths), is_path=True))
            ctx.params["choices"] = choices
        return rest

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        records = {
            option.opts[-1].removeprefix("--"): record
            for option in self.get_params(ctx)
            if isinstance(option, click.Option) and (record := option.get_help_record(ctx))
        }
        sections = {
            title: [records.pop(name) for name in names.split() if name in records]
            for title, names in _HELP_SECTIONS.items()
        }
        sections["The answer"] += records.values()
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)

    def _inputs(self, ctx: click.Context) -> Iterator[Input]:
        for parameter in self.params:
            if parameter.type is not INPUT:
                continue
            assert parameter.name
            given = ctx.params[parameter.name]
            paths = given if isinstance(given, tuple) else [given]
            if not paths and isinstance(parameter, click.Argument):
                paths = ["-"]
            yield from (Input(parameter.name, path) for path in paths if path is not None)

    def _flags_in(self, ctx: click.Context, args: list[str]) -> Iterator[str]:
        """The long flags of a command line in order, without values that only look like one."""
        with_value = set()
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and not option.is_flag:
                with_value.update(option.opts)
        words = iter(args)
        for word in words:
            if word == "--":
                return
            if word.startswith("--"):
                yield word.partition("=")[0]
                value_follows = word in with_value
            elif word.startswith("-"):
                # In a cluster such as -qo, the first flag with a value takes the rest of the word.
                takers = [at for at, letter in enumerate(word) if f"-{letter}" in with_value]
                value_follows = takers[:1] == [len(word) - 1]
            elif ctx.allow_interspersed_args:
                value_follows = False
            else:
                return  # the rest is for a script
            if value_follows:
                next(words, None)


def _size(_ctx: click.Context, _option: click.Parameter, text: str) -> int:
    match = re.fullmatch(rf"([0-9]{{1,18}}(?:\.[0-9]+)?) ?(?:([{_UNITS}])I?)?B?", text.upper())
    if not match:
        raise click.BadParameter("expected bytes, or a number with K, M, G or T")
    return int(float(match[1]) * 1024 ** (_UNITS.index(match[2]) + 1 if match[2] else 0))


def _checked_split(_ctx: click.Context, _option: click.Parameter, value: Any) -> Any:
    texts = value if isinstance(value, tuple) else [value]
    for text in texts:
        split_function(text)
    return value


def expanded(_ctx: click.Context, _argument: click.Parameter, paths: Any) -> tuple[str, ...]:
    """File names with their patterns expanded, which the shells of Windows leave to the program."""
    if os.name != "nt":
        return tuple(paths)
    from glob import glob

    matches = ([path] if os.path.exists(path) else sorted(glob(path)) or [path] for path in paths)
    return tuple(path for some in matches for path in some)


def _together(*decorators: Decorator) -> Decorator:
    def apply(function: Any) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


# These types give completion; the reader does the checking. No output may replace an INPUT.
INPUT = click.Path(allow_dash=True, readable=False)
OUTPUT = click.Path(allow_dash=True, readable=False)

file = click.argument("file", type=INPUT, default="-")


def output_format(*choices: str) -> Decorator:
    return click.option(
        "--format",
        "output_format",
        type=click.Choice(choices),
        default=choices[0],
        help="Output format.",
    )


def set_format(*choices: str) -> Decorator:
    return click.option(
        "--format",
        "output_format",
        type=click.Choice(choices),
        help="Output format.  [default: dimacs, or that of the input if it is OPB or a model]",
    )


def mode(choices: tuple[str, ...], multiple: bool = False) -> Decorator:
    return click.option(
        "--mode",
        type=click.Choice(choices),
        multiple=multiple,
        default=["fast"] if multiple else "fast",
        help="; ".join(f"{name}: {_MODE_HELP[name]}" for name in choices) + ".",
    )


def split(multiple: bool = False) -> Decorator:
    return click.option(
        "--split",
        metavar="SPLIT",
        multiple=multiple,
        default=["half"] if multiple else "half",
        callback=_checked_split,
        help="Where QuickXPlain divides a set: half, first, last, or a fraction such as 0.3.",
    )


def kind(choices: tuple[str, ...], default: str | None, meaning: str) -> Decorator:
    return click.option("--kind", type=click.Choice(choices), default=default, help=meaning)


solver = click.option(
    "--solver",
    type=click.Choice(SOLVER_CHOICES),
    metavar="NAME",
    default="auto",
    help=f"The solver: {', '.join(SOLVER_CHOICES)}.",
)
jobs = click.option(
    "--jobs",
    type=click.IntRange(1, MAX_JOBS),
    metavar="N",
    default=1,
    help="Search with N processes.",
)
without = click.option(
    "--without",
    type=click.Choice(TECHNIQUES),
    metavar="TECHNIQUE",
    multiple=True,
    help=f"Switch a technique off, to measure it: {', '.join(TECHNIQUES)}. Repeatable.",
)
full = click.option("--full", is_flag=True, help="In text, show every clause and every step.")
every = click.option("--all", "every", is_flag=True, help="Go on until the rest is satisfiable.")
relax = click.option(
    "--relax",
    metavar="PATTERN",
    multiple=True,
    help="Find the least change of these constraints' bounds that leaves a solution. Repeatable.",
)
including = click.option(
    "--including",
    metavar="CONSTRAINT",
    help="Find a MUS that holds this clause (by index) or group.",
)
verify = click.option("--verify", is_flag=True, help="Check the answer afresh before printing it.")
proof_to_write = click.option(
    "--proof",
    type=OUTPUT,
    metavar="FILE",
    help="Write an LRAT refutation of the DIMACS answer here.",
)
solution = click.option(
    "--solution", type=OUTPUT, metavar="FILE", help="Write a solution here, if there is one."
)
proof_to_check = click.option(
    "--proof", type=INPUT, metavar="FILE", help="Check this LRAT refutation, and trust no solver's."
)

# What every command takes; the names are Session's parameters.
common = _together(
    click.option(
        "--choose",
        metavar="LITERAL",
        multiple=True,
        help="Ask for this, by name or number; a leading - means false. Only choices are then "
        "blamed, earlier ones are preferred, and FILE is background. Repeatable.",
    ),
    click.option(
        "--choices",
        type=INPUT,
        metavar="FILE",
        multiple=True,
        help="Take choices from a file: a list, a solver's model, a Kconfig .config, "
        "FeatureIDE's XML or NAME,True rows. Repeatable.",
    ),
    click.option(
        "--names", type=INPUT, metavar="FILE", help="Take variable names from a table or from JSON."
    ),
    click.option(
        "--assume",
        metavar="LITERAL",
        multiple=True,
        help="Add a background unit, by number or name; a leading - means false. Repeatable.",
    ),
    click.option(
        "--assume-file",
        type=INPUT,
        metavar="FILE",
        multiple=True,
        help="Add the literals of a file, such as a solution that should hold, as background. "
        "Repeatable.",
    ),
    click.option(
        "--sections",
        is_flag=True,
        help="Make a group of the clauses under each comment, up to the next.",
    ),
    click.option(
        "--helpers",
        metavar="PATTERN",
        multiple=True,
        help="Take variables with such names, like 'aux_*', for the encoder's own. Repeatable.",
    ),
    click.option(
        "--background",
        metavar="LIST",
        multiple=True,
        help="Move clauses (1-40,55), or groups by label or pattern ('clash*'), to the background. "
        "Repeatable.",
    ),
    click.option(
        "--background-file",
        type=INPUT,
        metavar="FILE",
        multiple=True,
        help="Add another formula's clauses as background. Repeatable.",
    ),
    click.option(
        "--input-format",
        type=click.Choice(FORMATS),
        help="The format of a FILE that has no header.",
    ),
    click.option("--strict", is_flag=True, help="Make every warning about the input an error."),
    click.option(
        "--max-size",
        metavar="SIZE",
        default="1G",
        callback=_size,
        help="Refuse input that is larger after decompression.",
    ),
    click.option(
        "--timeout",
        type=float,
        metavar="SECONDS",
        help="Stop after this long, as on Ctrl-C, and print what is known.",
    ),
    click.option(
        "-o",
        "--output",
        type=OUTPUT,
        metavar="FILE",
        help="Write the result here once it is complete.",
    ),
    click.option(
        "-v", "--verbose", is_flag=True, help="Log each phase, and give a fault's traceback."
    ),
    click.option("-q", "--quiet", is_flag=True, help="No progress bar, warnings or remarks."),
)
