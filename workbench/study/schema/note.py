"""How the design note is written."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import Caption, Choice, Number, Paragraphs
from workbench.common.i18n import LANGUAGES, N_


@dataclass(frozen=True, slots=True)
class Contents:
    """The assumed and missing inputs and the unmet requirements are stated whatever is chosen."""

    purpose: Annotated[bool, Caption(N_("Object of the calculation"))] = True
    compliance: Annotated[bool, Caption(N_("Required against calculated"))] = True
    conclusion: Annotated[bool, Caption(N_("Conclusion"))] = True
    assumptions: Annotated[bool, Caption(N_("Assumptions and failure criteria"))] = True
    diagram: Annotated[bool, Caption(N_("Block diagram"))] = True
    inputs: Annotated[bool, Caption(N_("Input data"))] = True
    modules: Annotated[bool, Caption(N_("Module calculation"))] = True
    arrays: Annotated[bool, Caption(N_("Array and station calculation"))] = True
    maintenance: Annotated[bool, Caption(N_("Maintenance and reliability in service"))] = True
    spares: Annotated[bool, Caption(N_("Spares"))] = True
    side_lobes: Annotated[bool, Caption(N_("Peak side lobes"))] = False
    failure_modes: Annotated[bool, Caption(N_("Failure modes, effects and criticality"))] = False
    apportionment: Annotated[bool, Caption(N_("Apportionment of the requirements"))] = False
    test_plans: Annotated[bool, Caption(N_("Demonstration tests"))] = False
    operation: Annotated[bool, Caption(N_("Results from operation"))] = True
    simulation: Annotated[bool, Caption(N_("Simulation results"))] = True
    recommendations: Annotated[bool, Caption(N_("Recommendations"))] = True
    references: Annotated[bool, Caption(N_("References"))] = True
    working: Annotated[
        Literal["short", "always", "never"],
        Choice(
            N_("Appendix: working of the rates"),
            {"short": N_("if it is short"), "always": N_("always"), "never": N_("never")},
        ),
    ] = "short"
    models: Annotated[bool, Caption(N_("Appendix: other models and calibration"))] = False
    fits: Annotated[bool, Caption(N_("Appendix: laws fitted to logs"))] = False
    published: Annotated[bool, Caption(N_("Appendix: published methods"))] = False
    nomograms: Annotated[bool, Caption(N_("Appendix: nomograms"))] = False
    verification: Annotated[bool, Caption(N_("Appendix: verification of the program"))] = False


@dataclass(frozen=True, slots=True)
class OwnTexts:
    """The user's own words, which the note prints as typed. Each line is a paragraph."""

    subject: Annotated[
        str, Paragraphs(N_("The object"), hint=N_("What it is, and what it is for."))
    ] = ""
    conditions: Annotated[
        str,
        Paragraphs(N_("Conditions of use"), hint=N_("The site, the climate and the mode of work.")),
    ] = ""
    limit_states: Annotated[
        str,
        Paragraphs(N_("Limit states"), hint=N_("When the object must be overhauled or retired.")),
    ] = ""
    analogues: Annotated[
        str,
        Paragraphs(N_("Analogues"), hint=N_("Similar products, and their reliability in service.")),
    ] = ""
    norms: Annotated[
        str,
        Paragraphs(
            N_("Normative references"),
            hint=N_("One document a line. The note lists them, and claims conformance to none."),
        ),
    ] = ""


@dataclass(frozen=True, slots=True)
class Pages:
    """What surrounds the note's text, and the fields of the title page and the title blocks."""

    title_page: Annotated[bool, Caption(N_("Title page"))] = False
    contents: Annotated[bool, Caption(N_("Table of contents"))] = False
    frame: Annotated[
        bool,
        Caption(
            N_("Frame with title blocks"),
            hint=N_("It takes the place of a template's margins, headers and footers."),
        ),
    ] = False
    code: Annotated[str, Caption(N_("Document code"))] = ""
    product: Annotated[
        str, Caption(N_("Product name"), hint=N_("If it is empty, the study's title is used."))
    ] = ""
    document: Annotated[
        str, Caption(N_("Document name"), hint=N_("If it is empty: “Reliability calculation”."))
    ] = ""
    organisation: Annotated[str, Caption(N_("Organisation"))] = ""
    letter: Annotated[
        str, Caption(N_("Stage letter"), hint=N_("Up to three, with spaces between them."))
    ] = ""
    developed: Annotated[str, Caption(N_("Developed by"))] = ""
    checked: Annotated[str, Caption(N_("Checked by"))] = ""
    norm_control: Annotated[str, Caption(N_("Norm control"))] = ""
    approved: Annotated[str, Caption(N_("Approved by"))] = ""
    approver_post: Annotated[str, Caption(N_("Approver's post"))] = ""
    city: Annotated[str, Caption(N_("City"))] = ""
    year: Annotated[str, Caption(N_("Year of issue"))] = ""


@dataclass(frozen=True, slots=True)
class NoteSettings:
    language: Annotated[
        Literal["", "uk", "en"],
        Choice(N_("Language of the note"), {"": N_("as the program's"), **LANGUAGES}),
    ] = ""
    number: Annotated[int, Number(N_("Number of the section"), least=1, most=999, whole=True)] = 1
    template: Annotated[
        str,
        Caption(
            N_("Template"),
            hint=N_("Your own .docx, whose styles, page set-up and frames the note then takes."),
        ),
    ] = ""
    contents: Contents = Contents()
    texts: OwnTexts = OwnTexts()
    pages: Pages = Pages()
