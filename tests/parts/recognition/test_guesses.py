"""The rows are written for these tests, and their kinds are model-labelled."""

import string
from random import Random

import pytest

from workbench.common.i18n import language
from workbench.parts.conditions import Conditions
from workbench.parts.handbook.kinds import KINDS
from workbench.parts.part import Part
from workbench.parts.rates import row_rate
from workbench.parts.recognition import (
    guessed_class,
    recognise,
    recognise_all,
    solder_joints,
    with_guess,
)
from workbench.parts.recognition.rules import rules

# designators | name | package | description | kind
ROWS = """
C1 | 100n | C_0402_1005Metric | | capacitor_CDR
C2 | 10uF | | CAP TANT 10UF 10% 16V 1206 | capacitor_CWR
C3 | 470uF 25V | | | capacitor_CU
C4 | 47u | CP_Elec_6.3x5.4 | | capacitor_CU
C5 | 22nF | C_Disc_D5.0mm_P5.00mm | | capacitor_CK
C6 | 1uF | | CAP FILM 1UF 5% 63VDC RADIAL | capacitor_CQ
C7 | TAJB106K016RNJ | | | capacitor_CWR
C8 | 600S100JT250XT | | | capacitor_CDR
C9 | 2-10pF | | Trimmer capacitor | capacitor_CV
R1 | 4k7 | 0603 | | resistor_RM
R2 | 0R | | RES SMD 0 OHM JUMPER 1/10W 0603 | resistor_RM
RN1 | 33 | | RES ARRAY 4 RES 33 OHM 1206 | resistor_RZ
RT1 | 10k | R_0603_1608Metric | | resistor_RTH
R3 | 10k | 0402 | NTC thermistor | resistor_RTH
RV1 | 10k | Potentiometer_Bourns_3296W | | resistor_RJ
RV2 | 275V | | Varistor | diode_suppressor
L1 | 600R | 0603 | Ferrite bead | coil_fixed
L2 | 4u7 | | Shielded power inductor | coil_fixed
FB1 | FILTER | | | coil_fixed
D1 | 1N4148 | | | diode_switching
D2 | B340 | SMA | DIODE SCHOTTKY 40V 3A SMA | diode_rectifier
D3 | Green | 0603 | | led
D4 | SMBJ24A | | | diode_suppressor
D5 | 5V1 | SOD-123 | Zener diode | diode_zener
D6 | SMP1345-079LF | | | diode_pin
D7 | SMV1231-079LF | | | diode_varactor
D8 | SMS7630-040LF | | | diode_schottky_rf
D9 | | | RF DIODE PIN 50V 250MW SC79 | diode_pin
Q1 | MMBT3904 | SOT-23 | | bjt
Q2 | | SOT-23 | MOSFET N-CH 30V 5.8A | fet
Q3 | BFP740 | | | bjt_rf_low_noise
Q4 | ATF-54143 | | | gaas_fet_small
Q5 | CGH40010F | | | gan
Q6 | XY100 | | RF MOSFET GaN HEMT 28V | gan
Q7 | BLF6G27-45 | | | fet_rf
U1 | HMC1099LP5DE | | | gan
U2 | HMC590LP5E | | | mmic_power
U3 | HMC8410 | | | mmic_100
U4 | HMC999999 | | GaAs pHEMT MMIC power amplifier | mmic_power
U5 | XY200 | QFN-32 | 2 W amplifier, 8-12 GHz | mmic_power
U6 | XY300 | SOIC-8 | Low power amplifier, operational | linear_100
U7 | XY400 | SOIC-8 | Audio power amplifier | linear_300
U8 | XY500 | WSON-10 | Gate driver for GaN FETs | linear_300
U9 | PGA-103+ | SOT-89 | | mmic_100
U10 | TQP3M9036 | | | mmic_100
U11 | MAAP-011027 | | | mmic_power
U12 | PE42540 | | | linear_300
U13 | HMC833LP6GE | | | linear_10000
U14 | ADF4159 | | | linear_10000
U15 | ADAR1000 | | | linear_10000
U16 | LFCN-2500+ | | | filter_ceramic_ferrite
U17 | YAT-3A+ | | | attenuator
U18 | XY600 | | RF DIR COUPLER 2.3-2.7GHZ 20DB | microwave_passive
U19 | ADE-1+ | | | diode_schottky_rf
U20 | XY700 | | Drop-in circulator, X band | ferrite_isolator
U21 | XY800 | | IC RF SWITCH SPDT 6GHZ 8DFN | mmic_100
U22 | XY900 | | IC RF AMP GP 50MHZ-6GHZ SOT89 | mmic_100
U23 | STM32F407VGT6 | | | cpu_mos_32
U24 | ATmega328P-AU | | | cpu_mos_8
U25 | XC7A35T-1FTG256C | | | fpga
U26 | MT41K256M16TW | | | dram_large
U27 | AT24C02 | | | prom_mos_16384
U28 | 74HC595 | | | digital_mos_100
U29 | SN74LS00N | | | digital_bipolar_100
U30 | AMS1117-3.3 | SOT-223 | | linear_100
U31 | PC817 | DIP-4 | | optocoupler
U32 | XY1000 | TSSOP-16 | IC LED DRIVER LINEAR 16TSSOP | linear_300
U34 | XY1100 | | Power distribution switch | linear_1000
U35 | XY1200 | | IC MCU 8BIT 32KB FLASH | cpu_mos_8
U36 | 24LC64 | | | prom_mos_65536
U33 | LIB-XC2C32A | | | pla_mos_5000
T1 | TC1-1-13M+ | | | transformer_rf
J1 | SMA | | | connector_rf_coaxial
J2 | RF_IN | | CONN SMA RCPT STR 50 OHM EDGE MNT | connector_rf_coaxial
J3 | STM32_SWD | PinHeader_1x04_P2.54mm_Vertical | | connector_rectangular
J4 | POWER | | Screw terminal, single row | connection_terminal_block
J5 | DB9 | DSUB-9_Male_MountingHoles | D-SUB connector, mounting hole | connector_rack_panel
SW1 | RESET | SW_Push_6mm | | switch_pushbutton
K1 | G6K-2F-Y | | | relay_general
Y1 | 25MHz | | | crystal
F1 | 2A | 1206 | | fuse
TP1 | ADC_AMP | | | not_counted
H1 | MountingHole | MountingHole_3.2mm_M3 | | not_counted
FID1 | | | | not_counted
G*** | LOGO | | | not_counted
NT1 | Net-Tie_2 | | | not_counted
С1 | К10-17б-Н90-0,1 мкФ ОЖ0.460.172 ТУ | | | capacitor_CK
 | K10-17в-M47-100 пФ | | | capacitor_CDR
 | К53-18-16В-10 мкФ | | | capacitor_CSR
 | K53-65-16B-22 мкФ | | | capacitor_CWR
 | К50-35-25В-470 мкФ | | | capacitor_CU
 | К52-1-50В-33 мкФ | | | capacitor_CL
 | К73-17-250В-0,22 мкФ | | | capacitor_CQ
 | Конденсатор керамічний 0805 1 мкФ | | | capacitor_CDR
 | Конденсатор електролітичний 10 мкФ | | | capacitor_CU
 | C2-33H-0,25-1 кОм | | | resistor_RM
 | Р1-12-0,125-51 Ом | | | resistor_RM
 | Р1-17-50-50 Ом | | | resistor_RD
 | С5-35В-10-100 Ом | | | resistor_RW
 | СП5-2ВБ-0,5-4,7 кОм | | | resistor_RT
 | СП3-19а-0,5-10 кОм | | | resistor_RJ
VT1 | КТ315Б | | | bjt
VT2 | 2T3117A | | | bjt
VT3 | 2Т827А | | | bjt_power
VT4 | 2Т934Б | | | bjt_rf_power
VT5 | 2Т3115А-2 | | | bjt_rf_low_noise
VT6 | 2П303В | | | fet
VT7 | 3П325А-2 | | | gaas_fet_small
VT8 | 3П602А-2 | | | gaas_fet_power
VD1 | КД522Б | | | diode_switching
VD2 | 2Д213А | | | diode_rectifier
VD3 | KC156A | | | diode_zener
VD4 | 2А517А-2 | | | diode_pin
VD5 | 2A120A | | | diode_schottky_rf
VD6 | 2В124А | | | diode_varactor
HL1 | 3Л341Б | | | led
VS1 | 2У202Н | | | thyristor
DA1 | К140УД7 | | | linear_100
DA2 | КР142ЕН5А | | | linear_100
DA3 | 572ПВ1А | | | linear_1000
DA4 | Підсилювач потужності XY-10 | | | mmic_power
DA5 | Малошумний підсилювач НВЧ XY-11 | | | mmic_100
DD1 | КР1533ЛА3 | | | digital_bipolar_100
DD2 | 564TM2 | | | digital_mos_100
DD3 | 1986ВЕ91Т | | | cpu_mos_32
DD4 | КР1816ВЕ51 | | | cpu_mos_8
DD5 | 537РУ10 | | | sram_mos_262144
D6 | Мікросхема 1564ЛА3 | | | digital_mos_100
У7 | 133ЛА3 | | | digital_bipolar_100
U1 | 3ОТ110А | | | optocoupler
XP1 | Вилка СНП59-96 | | | connector_rectangular
XS1 | ГРПМ1-31ГО2 | | | connector_rectangular
XS2 | Розетка 2РМ14Б4Г1В1 | | | connector_circular
XW1 | СР-50-73ФВ | | | connector_rf_coaxial
K1 | РЭС49 | | | relay_general
K2 | РЕС55А | | | relay_dry_reed
K3 | РПС45 | | | relay_latching
ZQ1 | РК169-10 МГц | | | crystal
FU1 | Вставка плавка ВП1-1 2 А | | | fuse
L1 | Дросель ДМ-0,1-100 | | | coil_fixed
SA1 | Тумблер МТ1 | | | switch_toggle
W1 | Циркулятор ФЦП2-13 | | | ferrite_isolator
W4 | Фазообертач феритовий | | | ferrite_phase_shifter
VD7 | Діод p-i-n XY-12 | | | diode_pin
C2 | XY-25-470 мкФ | | | capacitor_CU
W2 | Спрямований відгалужувач | | | microwave_passive
W3 | Узгоджене навантаження 50 Ом | | | termination
 | Пайка | | | connection_hand_solder
BT1 | CR2032 | | |
A1 | Модуль живлення | | |
 | Widget 12 | | |
"""


def row(line):
    designators, name, package, description, kind = (cell.strip() for cell in line.split("|"))
    return Part(name, 1, designators=designators, package=package, description=description), kind


def test_kinds():
    parts, expected = zip(*map(row, ROWS.strip("\n").splitlines()), strict=True)
    wrong = [
        (part.designators, part.name, kind, guess)
        for part, kind, guess in zip(parts, expected, recognise_all(parts), strict=True)
        if (guess.kind if guess else "") != kind
    ]
    assert not wrong


@pytest.mark.parametrize(
    ("line", "certainty", "said"),
    [
        ("C1 | К53-18 | | |", "sure", "the type К53-18, the designator C"),
        ("C1 | 100nF | | |", "likely", "the usual one"),
        ("U1 | XY1 | | |", "guess", "the designator U"),
        ("DD1 | XY1 | | |", "guess", "the designator DD"),
        ("H1 | | | |", "guess", "the designator H"),
        ("R1 | BC847 | | Resistor |", "guess", "Other clues disagree"),
        ("U1 | W25Q64JV | | |", "guess", "the nearest one"),
    ],
)
def test_how_sure_and_why(line, certainty, said):
    guess = recognise(row(line)[0])
    assert guess.certainty == certainty
    assert said in guess.reason


def test_the_reason_follows_the_language():
    part = Part("К53-18")
    assert recognise(part).reason == "Clues: the type К53-18."
    with language("uk"):
        assert recognise(part).reason == "Ознаки: тип К53-18."


def test_a_stated_class_counts_and_an_inner_module_is_no_part():
    assert recognise(Part("XY1", designators="D1", part_class="microcircuit")).kind == "linear_1000"
    assert recognise(Part("XY1", part_class="resistor")).kind == "resistor_RM"
    assert recognise(Part("Amplifier", module="unit-2")) is None


def test_only_bare_commas_are_taken_for_drawings():
    assert recognise(Part("", 3, designators=",,")).kind == "not_counted"
    assert recognise(Part("", 3)) is None


def test_every_rule_names_a_kind_of_the_handbook():
    known = rules()
    tables = (known.types, known.words, known.values, known.packages)
    meanings = [*known.designators.values(), *(each for table in tables for each in table.meanings)]
    named = {kind for meaning in meanings for kind in meaning.families.values()}
    named |= {rule.kind for listed in known.refinements.values() for rule in listed}
    named |= {family.usual for family in known.families.values()}
    assert named - {None} <= KINDS.keys()
    assert known.refinements.keys() <= known.families.keys() | KINDS.keys()
    marks = {mark for meaning in meanings for mark in meaning.marks}
    assert all(rule.marks <= marks for listed in known.refinements.values() for rule in listed)


def test_a_recognised_row_stays_on_parts_count_and_gan_asks_for_a_figure():
    conditions = Conditions(works_in="GF")
    for part, kind in map(row, ROWS.strip("\n").splitlines()):
        if kind:
            rate = row_rate(with_guess(part, recognise(part)), conditions)
            assert (rate.mean is None) == (kind == "gan"), kind
            if KINDS[kind].has_count or (KINDS[kind].nearest and kind != "gan"):
                assert rate.prediction.method == "count"


def test_inputs_of_another_kind_do_not_carry_over():
    part = Part("К53-18", kind="resistor_RM", stresses="W = 1")
    assert with_guess(part, recognise(part)).stresses == ""
    part = Part("К53-18", kind="capacitor_CSR", stresses="uF = 10")
    assert with_guess(part, recognise(part)).stresses == "uF = 10"


def test_any_text_is_answered():
    draw = Random(1)
    letters = string.printable + "КТСРдіİßµΩ²½\x00 "
    for _ in range(1000):
        texts = ["".join(draw.choices(letters, k=draw.randrange(20))) for _ in range(4)]
        guess = recognise(Part(texts[0], designators=texts[1], package=texts[2], value=texts[3]))
        assert guess is None or (guess.kind in KINDS and guess.reason)


def test_solder_joints_are_counted_from_the_pins():
    parts = [
        Part("100nF", 10, designators="C1-C10", package="0402"),
        Part("STM32F103", 2, designators="U1, U2", package="LQFP-48_7x7mm_P0.5mm"),
        Part("BC847", 1, designators="Q1", package="SOT-23"),
        Part("LP5907", 1, designators="U3", package="SOT-23-5"),
        Part("NE555", 1, designators="U4", package="DIP-8_W7.62mm"),
        Part("JTAG", 1, designators="J1", package="PinHeader_2x05_P2.54mm_Vertical"),
        Part("Test point", 7, designators="TP1-TP7"),
        Part("XY1", 3, designators="U5-U7"),
    ]
    joints = solder_joints(parts, recognise_all(parts))
    counted = {part.kind: part.quantity for part in joints}
    assert counted == {"connection_reflow": 20 + 96 + 3 + 5, "connection_hand_solder": 8 + 10}
    assert joints[0].description.endswith("not known: 3.")
    parts += joints
    assert solder_joints(parts, recognise_all(parts)) == []


@pytest.mark.parametrize(
    ("name", "designators", "expected"),
    [
        ("Мікросхема 1564ЛА3", "", "microcircuit"),
        ("Светодиод АЛ307", "VD1", "opto"),
        ("Діод Шотткі НВЧ", "", "hf_schottky"),
        ("RF transistor", "", "hf_transistor"),
        ("З’єднувач СНП", "", "connector"),
        ("Connector for the LED", "", "connector"),
        ("100n", "С1...С5", "capacitor"),
        ("X", "VD1", "semiconductor"),
        ("Оптоелектроніка", "", "opto"),
        ("Пайка", "", "other"),
        ("X", "D1", None),
        ("X", "R1, C1", None),
    ],
)
def test_guessed_class(name, designators, expected):
    assert guessed_class(name, designators) == expected
