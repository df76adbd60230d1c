"""FeatureIDE's configuration XML. Only the manual selections are choices: the rest follows."""

from xml.parsers import expat

from qxcnf.errors import InputError, UsageError
from qxcnf.formula.labels import Labels
from qxcnf.input.choices.entries import ChoiceList, Entry
from qxcnf.input.source import InputFile
from qxcnf.support.messages import quoted

_SELECTIONS = ("selected", "unselected", "undefined")


def read_configuration(file: InputFile, labels: Labels) -> ChoiceList:
    """The manual selections. As in FeatureIDE, a feature that the model lacks earns a warning."""
    reading = ChoiceList(may_be_blank=True)
    parser = expat.ParserCreate()
    text = file.text()
    document = text.lstrip()  # XML allows nothing before its declaration
    blank_lines = text.count("\n", 0, len(text) - len(document))

    def refusal(problem: str) -> InputError:
        return InputError(file.name, parser.CurrentLineNumber + blank_lines, problem)

    def on_document_type(*_: object) -> None:
        raise refusal("XML with a document type declaration is not read")

    def on_root(tag: str, _attributes: dict[str, str]) -> None:
        if tag != "configuration":
            what = "a FeatureIDE model" if tag == "featureModel" else f"XML of {quoted(tag)}"
            raise refusal(f"this is {what}: of XML, only FeatureIDE's configurations are read")
        parser.StartElementHandler = on_element

    def on_element(tag: str, attributes: dict[str, str]) -> None:
        selection = attributes.get("manual", "undefined")
        if tag != "feature" or selection == "undefined":
            return
        if selection not in _SELECTIONS:
            raise refusal(f"expected selected, unselected or undefined, found {quoted(selection)}")
        if not (name := attributes.get("name")):
            raise refusal("this feature has no name")
        line = parser.CurrentLineNumber + blank_lines
        if not labels.with_name(name):
            reading.unknown.setdefault(name, line)
            return
        try:
            literal = labels.only_with_name(name)
        except UsageError as error:
            raise refusal(str(error)) from None
        wish = literal if selection == "selected" else -literal
        reading.entries.append(Entry(wish, file.name, line))

    parser.StartDoctypeDeclHandler = on_document_type
    parser.StartElementHandler = on_root
    try:
        parser.Parse(document, True)
    except expat.ExpatError as error:
        problem = f"the XML is damaged: {expat.ErrorString(error.code)}"
        raise InputError(file.name, error.lineno + blank_lines, problem) from None
    return reading
