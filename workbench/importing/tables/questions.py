"""What a reader asks when a file can mean two things, and the flags that answer in advance."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _

Answers = Mapping[str, str]


class Guesses(dict[str, str]):
    """Answers that also collect what a reader settled by itself, for a preview to show."""

    def __init__(self, answers: Answers) -> None:
        super().__init__(answers)
        self.topics: dict[Topic, str | None] = {}


class ColumnsError(InputError):
    """The columns are still to be assigned. `columns` has the top cells of each, by its letters."""

    def __init__(self, text: str, keys: Iterable[str], columns: Mapping[str, str]) -> None:
        super().__init__(text)
        self.keys = tuple(keys)
        self.columns = dict(columns)

    @property
    def flag_hint(self) -> str:
        text = _(
            "Name the columns by their letters with {flags}. Give the row of the headings with "
            "--header-row: its number, or none. The columns begin:"
        ).format(flags=", ".join(f"--{key}" for key in self.keys))
        tops = ", ".join(f"{letters} ({top})" for letters, top in self.columns.items())
        return f"{text} {tops}."


class QuestionError(InputError):
    """Read again with `{key: value}` among the answers. `options` maps each value to its label."""

    def __init__(self, key: str, text: str, options: Mapping[str, str]) -> None:
        super().__init__(text)
        self.key = key
        self.text = text
        self.options = dict(options)

    @property
    def flag_hint(self) -> str:
        """How to answer on the command line."""
        return _("Answer with {flag} and one of: {values}.").format(
            flag=f"--{self.key}", values=", ".join(self.options)
        )


@dataclass(frozen=True, eq=False)
class Topic:
    """One kind of question. `options` is empty when they depend on the file. Untranslated."""

    key: str
    help: str
    options: Mapping[str, str] = field(default_factory=dict)
    metavar: str | None = None

    def question(self, text: str, options: Mapping[str, str] | None = None) -> QuestionError:
        labels = options or {value: _(label) for value, label in self.options.items()}
        return QuestionError(self.key, text, labels)

    def guessed(self, answers: Answers, value: str | None) -> None:
        """Tell a preview which of the options the file itself gave."""
        if isinstance(answers, Guesses):
            answers.topics[self] = value

    def answer(self, answers: Answers) -> str | None:
        if isinstance(answers, Guesses):
            answers.topics.setdefault(self, None)
        value = answers.get(self.key)
        if value is not None and self.options and value not in self.options:
            text = _("“{value}” is not a possible answer for {key}.")
            raise self.question(text.format(value=value, key=self.key))
        return value


SHEET = Topic("sheet", N_("the sheet to read, if several hold a table"), metavar="NAME")
DECIMAL_MARK = Topic(
    "decimal-mark",
    N_("the decimal mark, if a number such as 1,200 can be read in two ways"),
    {
        "comma": N_("Comma: 1,200 is a fraction and 1.200 is over a thousand"),
        "point": N_("Point: 1.200 is a fraction and 1,200 is over a thousand"),
    },
)

_PREFIX = "answer:"


def add_flags(parser: ArgumentParser, topics: Iterable[Topic]) -> None:
    group = parser.add_argument_group(_("answers to questions about the file"))
    for topic in topics:
        group.add_argument(
            f"--{topic.key}",
            dest=_PREFIX + topic.key,
            choices=list(topic.options) or None,
            metavar=topic.metavar,
            help=_(topic.help).replace("%", "%%"),
        )


def answers_from(args: Namespace) -> dict[str, str]:
    return {
        name.removeprefix(_PREFIX): value
        for name, value in vars(args).items()
        if name.startswith(_PREFIX) and value is not None
    }
