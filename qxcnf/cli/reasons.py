"""Handing over reasons, for `explain`, `run` and `redundant --why`."""

from qxcnf.answers.explanation import Detail
from qxcnf.cli import exits
from qxcnf.cli.session import Session
from qxcnf.formula.formula import Formula
from qxcnf.options import Options
from qxcnf.questions.explain.answer import Explainer
from qxcnf.questions.explain.writing import Writer
from qxcnf.report.explain.formats.document import Document
from qxcnf.report.terminal import Style


def explainer_and_writer(
    session: Session, options: Options, output_format: str, full: bool
) -> tuple[Explainer, Writer]:
    style = session.output.for_people() if output_format == "text" else Style()
    document = Document(output_format, full, style)
    writer = Writer(
        document, session.watch, session.send, lambda text: session.remark_on(text, output_format)
    )
    return Explainer(options, session.watch, document.detail), writer


def write_all(session: Session, writer: Writer, formula: Formula, explainer: Explainer) -> bool:
    """The reasons of `--all`. Returns whether there was a conflict."""
    closing = writer.write_all(formula, explainer)
    if explainer.detail is Detail.PROGRAM:  # text for people has it already
        session.remark(closing)
    return bool(closing)


def exit_code(writer: Writer) -> int:
    if writer.is_cut_short:
        return exits.STOPPED
    return max((exits.for_result(result, "text") for result in writer.results), default=exits.OK)
