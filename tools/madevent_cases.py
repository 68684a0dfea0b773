"""The seeded cases of check-run-cards.py: a process, and some entries of MadGraph's run card with values that bite."""

import hashlib
import random
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

Entries = dict[str, object]


@dataclass(frozen=True)
class Process:
    """`has` is a letter for each jet, b quark, photon, charged lepton and neutrino (j, b, a, l, n), and then these:

    H a heavy stable particle, d a decay chain, R a recoil of the leptons, p a proton, P two, e a lepton beam, s a polarisation,
    M merging. `codes` are the particles that may be cut by their PDG code.
    """

    commands: str
    has: str
    codes: tuple[int, ...] = ()
    entries: Entries = field(default_factory=dict)


LEPTONS: Entries = {"ebeam1": 120, "ebeam2": 120}
PROCESSES = {
    "w-photon": Process("generate p p > e+ ve a", "lnaRpP", (12,)),
    "drell-yan": Process("define l+ = e+ mu+ ta+; define l- = e- mu- ta-; generate p p > l+ l-", "llpP", (15,)),
    "z-jet": Process("generate p p > e+ e- j", "lljRpP", (11,), {"mmll": 20}),
    "three-jets": Process("generate u d > u d g", "jjjpP"),
    "bottoms": Process("generate p p > b b~", "bbpP", (5,), {"ptb": 15}),
    "bottoms-jet": Process("generate e+ e- > b b~ g", "bbje", (5,), LEPTONS),
    "muons-photon": Process("generate e+ e- > mu+ mu- a", "llaRe", (13,), LEPTONS),
    "bottoms-photon": Process("generate u u~ > b b~ a", "bbapP", (), {"ptb": 15}),
    "photons-jet": Process("generate u g > u a a", "aajpP"),
    "top-decays": Process("generate g g > t t~, (t > b w+, w+ > e+ ve), (t~ > b~ w-, w- > d u~)", "bbjjlndRpP", (6,)),
    "w-to-jets": Process("generate u u~ > w+ w-, w+ > u d~, w- > s c~", "jjjjdpP", (24,)),
    "four-leptons": Process("generate u u~ > z z, z > e+ e-, z > mu+ mu-", "lllldRpP", (13,)),
    "three-leptons": Process("generate u d~ > e+ ve z, z > mu+ mu-", "lllndRpP", (11, 13)),
    "z-to-jets": Process("generate u g > z u, z > d d~", "jjjdpP"),
    "tops-jet": Process("generate u u~ > t t~ g", "jHpP", (6,)),
    "fusion": Process("generate u d > u d h", "jjHpP", (25,)),
    "polarised": Process("generate u d~ > w+{0} h g", "jHspP", (24, 25)),
    "deep-inelastic": Process("generate e- p > e- j", "ljep", (), {"ebeam1": 60}),
    "parton-beams": Process("generate g g > t t~", "H", (6,), {"lpp1": 0, "lpp2": 0, "ebeam1": 300, "ebeam2": 300}),
    "photon-beams": Process(
        "generate a a > mu+ mu-", "ll", (), {"lpp1": 3, "lpp2": -3, "pdlabel": "iww", "ebeam1": 500, "ebeam2": 500}
    ),
    "merged": Process("generate p p > e+ ve; add process p p > e+ ve j", "lnjMpP"),
    "five-flavours": Process("import model sm-no_b_mass; generate g b > z b", "jbHpP", (23,), {"ptb": 15}),
}

Draw = Callable[[random.Random, Process], Entries]


@dataclass(frozen=True)
class Entry:
    """`needs` has the letters without which it does nothing. With a value it may draw the entries that make it act."""

    needs: str
    draw: Draw


ENTRIES: dict[str, Entry] = {}


def between(needs: str, low: float, high: float, *names: str, **beside: object) -> None:
    def entry(name: str) -> Entry:
        return Entry(needs, lambda rng, _: {name: float(f"{rng.uniform(low, high):.3g}"), **beside})

    ENTRIES.update({name: entry(name) for name in names})


def one_of(needs: str, name: str, *values: object, **beside: object) -> None:
    ENTRIES[name] = Entry(needs, lambda rng, _: {name: rng.choice(values), **beside})


def by_code(name: str, low: int, high: int) -> None:
    ENTRIES[name] = Entry("C", lambda rng, process: {name: {rng.choice(process.codes or (6,)): rng.randint(low, high)}})


for kind in "jbal":
    between(kind, 22, 45, f"pt{kind}")
    between(kind, 55, 110, f"pt{kind}max")
    between(kind, 30, 60, f"e{kind}")
    between(kind, 90, 200, f"e{kind}max")
    between(kind, 1.2, 2.3, f"eta{kind}")
    between(kind, 0.2, 0.8, f"eta{kind}min")
    between(kind, 40, 70, f"xpt{kind}")
for pair in ("jj", "bb", "ll", "aa", "bj", "aj", "jl", "ab", "bl", "al"):
    between(pair, 0.8, 2.2, f"dr{pair}")
    between(pair, 3.2, 3.8, f"dr{pair}max")
for pair in ("jj", "bb", "ll", "aa"):
    between(pair, 40, 88, f"mm{pair}")
    between(pair, 92, 220, f"mm{pair}max")
for rank, (least, most) in enumerate([(40, 70), (28, 45), (21, 32), (12, 24)], 1):
    for kind in "jl":
        between(kind * rank, least, most, f"pt{kind}{rank}min")
        between(kind * rank, most + 5, 2 * most, f"pt{kind}{rank}max")
    if rank > 1:
        between("j" * rank, 30 + 25 * rank, 80 + 25 * rank, f"ht{rank}min")
        between("j" * rank, 90 + 25 * rank, 180 + 25 * rank, f"ht{rank}max")
between("j", 50, 110, "htjmin")
between("j", 120, 250, "htjmax")
between("b", 60, 150, "ihtmin")
between("b", 160, 300, "ihtmax")
between("n", 15, 40, "misset")
between("n", 45, 90, "missetmax")
between("ln", 50, 85, "mmnl")
between("ln", 120, 350, "mmnlmax")
between("lR", 12, 40, "ptllmin")
between("lR", 50, 120, "ptllmax")
between("H", 40, 150, "ptheavy")
between("p", 100, 450, "dsqrt_shat")
between("jj", 0.3, 1.2, "xetamin")
between("jj", 1, 3, "deltaeta")
between("d", 1, 6, "bwcutoff")
between("a", 15, 35, "ptgmin")
between("aj", 0.6, 1.5, "r0gamma", ptgmin=20)
between("aj", 0.5, 2, "xn", ptgmin=20, r0gamma=1.5)
between("aj", 0.1, 0.6, "epsgamma", ptgmin=20, r0gamma=1.2)
one_of("al", "isoem", True, False, ptgmin=15, r0gamma=1.5)
ENTRIES["cutuse"] = Entry(
    "jj", lambda _, process: {"cutuse": 1, **{f"ptj{n}min": 150 // (n + 1) for n in range(1, process.has.count("j") + 1)}}
)
one_of("d", "cut_decays", True)
one_of("b", "maxjetflavor", 4, 5, 5)
between("j", 25, 50, "ktdurham")
between("jj", 0.3, 1, "dparameter", ktdurham=40)
one_of("jH", "pdgs_for_merging_cut", "21, 1, 2, 3, 4", "21, 1, 2, 3, 4, 6, 24, 25", ktdurham=60)
between("j", 20, 40, "ptlund")
by_code("pt_min_pdg", 20, 60)
by_code("pt_max_pdg", 70, 150)
by_code("e_min_pdg", 40, 110)
by_code("e_max_pdg", 250, 400)
by_code("eta_max_pdg", 1, 2)
ENTRIES["eta_min_pdg"] = Entry("C", lambda rng, process: {"eta_min_pdg": {rng.choice(process.codes or (6,)): 0.4}})
ENTRIES["mxx_min_pdg"] = Entry("C", lambda _, process: {"mxx_min_pdg": {c: 450 if c == 6 else 70 for c in process.codes or (6,)}})
ENTRIES["mxx_only_part_antipart"] = Entry(
    "C", lambda rng, process: ENTRIES["mxx_min_pdg"].draw(rng, process) | {"mxx_only_part_antipart": {"default": True}}
)

# Beams.
for beam in "12":
    ENTRIES[f"ebeam{beam}"] = Entry(
        "",
        lambda rng, process, name=f"ebeam{beam}": {  # type: ignore[misc]
            name: round(float(str(process.entries.get(name, 6500))) * rng.uniform(0.7, 1.5))
        },
    )
    one_of("P", f"lpp{beam}", -1)
    one_of("e", f"polbeam{beam}", -80, -30, 50, 100)
    one_of("P", f"pdlabel{beam}", "lhapdf", pdlabel1="lhapdf", pdlabel2="lhapdf")
    one_of("P", f"nb_proton{beam}", 1, 1, 2)
    one_of("P", f"nb_neutron{beam}", 0, 0, 1)
    one_of("P", f"mass_ion{beam}", 0, 0, mass_ion1=0, mass_ion2=0)
one_of("P", "pdlabel", "nn23lo1")
one_of("p", "lhaid", 260000)
one_of("s", "me_frame", "3, 4")

# Scales. Every case draws dynamical_scale_choice.
between("", 30, 300, "scale", fixed_ren_scale=True)
between("p", 0.3, 3, "scalefact")
one_of("", "dynamical_scale_choice", -1, -1, 1, 2, 3, 4)
one_of("", "fixed_ren_scale", True)
one_of("p", "fixed_fac_scale", True)
one_of("p", "fixed_fac_scale1", True, fixed_fac_scale2=True)
one_of("p", "fixed_fac_scale2", True, False, fixed_fac_scale1=True)
one_of("p", "dsqrt_q2fact1", 20, fixed_fac_scale=True, dsqrt_q2fact2=20)
one_of("p", "dsqrt_q2fact2", 400, 400, 30, fixed_fac_scale=True, dsqrt_q2fact1=400)

# Merging.
between("M", 15, 40, "xqcut")
between("M", 0.5, 2, "alpsfact")
one_of("M", "ickkw", 0, xqcut=0)
one_of("M", "pdfwgt", False)
one_of("M", "auto_ptj_mjj", False)
one_of("M", "ktscheme", 2)
one_of("M", "chcluster", True)
one_of("M", "asrwgtflavor", 4, 5)
one_of("M", "d", 0.6)
one_of("M", "xmtcentral", 90)

# These should leave the cross section as it is, or be refused.
OTHERS: Entries = {
    "run_tag": "other", "gridpack": False, "time_of_flight": 0, "nevents": 20000, "iseed": 77, "bypass_check": "partonshower",
    "python_seed": 5, "fixed_extra_scale": True, "mue_ref_fixed": 200, "mue_over_ref": 2, "ievo_eva": 1, "highestmult": 2,
    "clusinfo": False, "lhe_version": 1, "event_norm": "sum", "keep_log": "minimal", "nhel": 1, "ptonium": 5, "etaonium": 2,
    "use_syst": True, "systematics_program": "none", "systematics_arguments": "['--mur=0.5,1,2']", "sys_scalefact": "1 2",
    "sys_alpsfact": "1 2", "sys_matchscale": "30", "sys_pdf": "NNPDF31_lo_as_0118", "sys_scalecorrelation": -2, "gridrun": False,
    "fixed_couplings": False, "mc_grouped_subproc": False, "gseed": 3, "issgridfile": "none.dat", "job_strategy": 1,
    "hard_survey": 0, "tmin_for_channel": -0.01, "second_refine_treshold": 0.5, "survey_splitting": -1, "hel_recycling": False,
    "survey_nchannel_per_job": 1, "refine_evt_by_job": 500, "small_width_treatment": 1e-8, "hel_filtering": False,
    "hel_splitamp": False, "hel_zeroamp": False, "sde_strategy": 2, "global_flag": "-O", "aloha_flag": "-O", "matrix_flag": "-O",
    "bias_module": "ptj_bias", "bias_parameters": {"ptj_bias_target_ptj": 100.0, "ptj_bias_enhancement_power": 1.0},
    "boost_event": "lambda p: p.pid == 25", "custom_fcts": "cuts.f",
}  # fmt: skip
for other, value in OTHERS.items():
    one_of("-", other, value)
one_of("-", "bias_module", "ptj_bias", bias_parameters=OTHERS["bias_parameters"])


@dataclass(frozen=True)
class Case:
    process: str
    entries: Entries

    @property
    def commands(self) -> list[str]:
        return (OTHER_PROCESSES.get(self.process) or PROCESSES[self.process].commands).split("; ")

    @property
    def sets(self) -> list[str]:
        return [f"set {name} {value}".strip() for name, value in self.entries.items()]

    @property
    def script(self) -> str:
        return "\n".join([*self.commands, "launch", *self.sets, ""])

    @property
    def key(self) -> str:
        return f"{self.process}-{hashlib.sha256(self.script.encode()).hexdigest()[:8]}"


# Cards that are easily taken for another sample.
OTHER_PROCESSES = {
    "tops-five-flavours": "import model sm-no_b_mass; define p = 21 1 2 3 4 5 -1 -2 -3 -4 -5; define j = p; "
    "generate p p > t t~ j",
    "higgs-jets": "import model sm; generate p p > h j j",
    "same-sign": "generate u u > w+ w+ d d QED=4 QCD=99, w+ > e+ ve",
    "z-decay": "generate p p > z j, z > e+ e-",
    "tops-higgs": "generate p p > t t~ h",
    "all-jets": "generate p p > j j j",
    "tops-and-jet": "generate p p > t t~ j",
    "photon-jets": "generate p p > a j j",
}
USUAL: Entries = {"use_syst": False, "iseed": 1, "pdlabel": "lhapdf", "lhaid": 315000, "dynamical_scale_choice": 3}
MERGED = USUAL | {"dynamical_scale_choice": -1}
KNOWN = [
    Case("tops-five-flavours", USUAL | {"ptj": 100, "etaj": 2}),
    Case("higgs-jets", USUAL),
    Case("same-sign", USUAL | {"cut_decays": True, "drll": 0.4}),
    Case("bottoms", USUAL | {"maxjetflavor": 5, "ptj": 50}),
    Case("z-decay", USUAL | {"xptl": 100}),
    Case("tops-higgs", USUAL | {"ymt": 100}),
    Case("z-jet", USUAL | {"ptl": 30, "no_parton_cut": "", "ptj": 25, "mmll": 50}),
    Case("merged", MERGED),
    Case("merged", MERGED | {"xqcut": 15, "pdfwgt": False, "alpsfact": 2}),
    Case("merged", MERGED | {"xqcut": 20, "auto_ptj_mjj": False, "ptj": 0.01}),
    Case("merged", USUAL | {"ickkw": 0, "xqcut": 0, "ktdurham": 35}),
    *(Case(name, MERGED | {"ickkw": 1, "xqcut": 20, "drjj": 0}) for name in ("all-jets", "tops-and-jet", "photon-jets")),
]


def cases(seed: int) -> Iterator[Case]:
    """Each has four entries that act on its process, and two that should not. Those drawn least so far come first."""
    rng = random.Random(seed)
    drawn: dict[bool, Counter[str]] = {True: Counter(), False: Counter()}
    while True:
        for name in rng.sample(sorted(PROCESSES), len(PROCESSES)):
            process = PROCESSES[name]
            has = Counter(process.has + "C" * bool(process.codes))
            entries: Entries = {"use_syst": False, "iseed": rng.randint(1, 30000)}
            entries |= {"pdlabel": "lhapdf", "lhaid": 315000} if "p" in has else {}
            entries |= process.entries | ({"cut_decays": rng.random() < 0.5} if "d" in has else {})
            entries |= {} if "M" in has else ENTRIES["dynamical_scale_choice"].draw(rng, process)
            acting = [one for one in ENTRIES if Counter(ENTRIES[one].needs) <= has]
            idle = [one for one in ENTRIES if one not in acting]
            for acts, pool, count in ((False, [one for one in idle if one in OTHERS], 1), (False, idle, 1), (True, acting, 4)):
                for one in sorted(rng.sample(pool, len(pool)), key=drawn[acts].__getitem__)[:count]:
                    drawn[acts][one] += 1
                    entries |= ENTRIES[one].draw(rng, process)
            yield Case(name, entries)
