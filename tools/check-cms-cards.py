#!/usr/bin/env python3
"""Imports every folder of CMS's MadGraph cards, makes a few events of each, and prints the tally with each cause of refusal.

    git clone https://github.com/cms-sw/genproductions
    tools/check-cms-cards.py genproductions/bin/MadGraph5_aMCatNLO/cards --folder cms --pdf NNPDF30_nlo_as_0118

Models other than MadGraph's Standard Model are looked for in JETWISE_MODEL_PATH. A folder whose model is not there is counted
apart. The results stay in --folder, and the same command again goes on from them. See docs/import.md.
"""

import argparse
import json
import re
import shutil
import subprocess
from collections import Counter, defaultdict
from pathlib import Path

STANDARD, OTHER, NO_MODEL, LOOPS = (
    "Standard Model at leading order",
    "other models at tree level",
    "tree level, with a model that is not here",
    "NLO or loop-induced",
)
IMPORTED, MADE = "imported", "made events"


def group_of(folder: Path) -> str:
    """Read from the process cards, and so not from what Jetwise says of them."""
    lines = [
        line.split("#")[0].strip()
        for card in folder.glob("*proc_card.dat")
        for line in card.read_text(errors="replace").splitlines()
    ]
    if any(re.search(r"\bp.*>.*\[|^(generate|add process).*\[", line) for line in lines):
        return LOOPS
    imports = [line for line in lines if line.startswith("import ")]
    return STANDARD if all(re.match(r"import\s+model\s+(loop_)?sm($|[-\s])", line) for line in imports) else OTHER


def causes_in(error: str) -> list[str]:
    """The reasons that a refusal gives, without the words and numbers that differ from card to card."""
    message = error[error.find("error: ") + len("error: ") :]
    listed = re.findall(r"^\s*- (.*)", message, re.MULTILINE) or message.splitlines()[:1]
    plain = (re.sub(r'"[^"]*"|\S*\.dat\b', "…", cause) for cause in listed)
    return sorted({re.sub(r"(?<![\w.])\d[\d.,e+-]*\b", "N", cause).removeprefix("…: ").split(". ")[0][:110] for cause in plain})


def run(command: list[str], folder: Path, seconds: float) -> list[str]:
    """The causes for which a command fails; none if it succeeds."""
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=seconds, check=False)
    except subprocess.TimeoutExpired:
        return [f"took more than {seconds:g} s"]
    (folder / f"{command[1]}.log").write_text(done.stdout + done.stderr)
    return [] if done.returncode == 0 else causes_in(done.stderr) or [f"exit code {done.returncode}"]


def kind_of(card: Path) -> str:
    """The same for cards that differ only in their cuts, scales and parameters."""
    keys = ("process ", "model ", "restriction ", "flavours ", "merging ", "decay-scheme ")
    return "\n".join(line for line in card.read_text().splitlines() if line.startswith(keys))


def check(source: Path, work: Path, options: argparse.Namespace, kinds: set[str]) -> list[str]:
    """How far a folder gets: IMPORTED, MADE, or its causes."""
    work.mkdir(parents=True, exist_ok=True)

    def remembered(name: str, command: list[str]) -> list[str]:
        stored = work / f"{name}.json"
        if not stored.exists():
            stored.write_text(json.dumps(run([options.jetwise, *command], work, options.seconds)))
        return list(json.loads(stored.read_text()))

    if causes := remembered("import", ["import", str(source), "--force"]):
        return causes
    outcome = MADE if options.events else IMPORTED
    for card in sorted(work.glob("card*.toml")) if options.events else []:
        if options.one_of_a_kind and kind_of(card) in kinds:
            outcome = IMPORTED
            continue
        kinds.add(kind_of(card))
        flags = ["-n", str(options.events), "--seed", "1", "--threads", str(options.threads), "--force", "--quiet"]
        flags += ["--pdf", options.pdf, "--pdf-variations", "false", "--vary-pdf", "none"] if options.pdf else []
        if causes := remembered(card.stem, ["run", card.name, *flags]):
            return [f"no events: {cause}" for cause in causes]
    return [outcome]


def report(outcomes: dict[str, dict[str, list[str]]], options: argparse.Namespace) -> None:
    if options.pdf and options.events:
        print(f"Events were made with {options.pdf} in place of each card's own PDF set, and with no weights for other PDFs.")
    for group in (STANDARD, OTHER, NO_MODEL, LOOPS):
        folders = outcomes[group]
        made, idle = (sum(causes == [outcome] for causes in folders.values()) for outcome in (MADE, IMPORTED))
        print(f"\n{group}: {len(folders)} folders")
        if made + idle:
            print(f"{made + idle:6}  passed ({(made + idle) / len(folders):.1%}): {made} made events, {idle} were only imported")
        counts = Counter(cause for causes in folders.values() for cause in causes if cause not in (MADE, IMPORTED))
        for cause, count in counts.most_common():
            print(f"{count:6}  {cause}")
            for name in (name for name, causes in folders.items() if options.list and cause in causes):
                print(f"          {name}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cards", type=Path, help="the folder bin/MadGraph5_aMCatNLO/cards, or one below it")
    parser.add_argument("--folder", type=Path, required=True, help="where the cards, logs and events go")
    parser.add_argument("--jetwise", default="jetwise", help="the command")
    parser.add_argument("--events", type=int, default=10, help="for each card; 0 only imports")
    parser.add_argument("--pdf", help="an installed set to take in place of each card's own")
    parser.add_argument("--one-of-a-kind", action="store_true", help="make events only of the first card with each process")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=600, help="the time after which a command counts as failed")
    parser.add_argument("--list", action="store_true", help="name the folders under each cause")
    options = parser.parse_args()
    command = shutil.which(options.jetwise) or parser.error(f"there is no command {options.jetwise}")
    options.jetwise = str(Path(command).absolute())
    root = options.cards.resolve()
    outcomes: dict[str, dict[str, list[str]]] = defaultdict(dict)
    kinds: set[str] = set()
    for source in sorted({card.parent for card in root.rglob("*proc_card.dat") if card.is_file()}):
        name, group = str(source.relative_to(root)), group_of(source)
        causes = check(source, options.folder / name, options, kinds)
        lacks_model = group == OTHER and any("imports the model" in cause or "no restriction" in cause for cause in causes)
        outcomes[NO_MODEL if lacks_model else group][name] = causes
    report(outcomes, options)


if __name__ == "__main__":
    main()
