"""What every published method of maintenance says of itself."""

from workbench.analyses.core.section import Statement, invitation
from workbench.common.i18n import _


def for_comparison() -> Statement:
    return invitation(
        _("This is a published method, for comparison: the system is judged on the Plan page."),
        _("This is a published method, for comparison: the system is judged under its plan."),
    )
