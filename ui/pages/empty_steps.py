"""The pages of the steps that have nothing in them yet."""

from functools import partial

from workbench.common.i18n import N_, _

from ..widgets.controls import button, paragraph, row
from .editor import Editor


class EmptyStep(Editor):
    """`commands` are the names and the untranslated titles of its buttons."""

    is_wide = True
    text: str
    commands: tuple[tuple[str, str], ...]

    def build(self) -> None:
        self.buttons = [
            button(_(title), partial(self.command_wanted.emit, name))
            for name, title in self.commands
        ]
        self.body.addWidget(paragraph(_(self.text)))
        self.body.addLayout(row(*self.buttons, None))
        self.body.addStretch()


class NoModules(EmptyStep):
    text = N_("There is no module yet. Bring in a parts list, or type a unit's MTTF.")
    commands = (
        ("import_parts", N_("Import a parts list…")),
        ("add_module", N_("New module")),
        ("add_unit", N_("New unit with a typed law")),
    )


class NoSystems(EmptyStep):
    text = N_("This step needs an array or a station, and there is none yet.")
    commands = (
        ("new_radar", N_("New radar…")),
        ("add_array", N_("New array")),
        ("add_station", N_("New station")),
    )
