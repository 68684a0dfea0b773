// Showers a merged sample with the card that Jetwise wrote for it, and prints the merged cross section. See docs/merging.md.
//   c++ merged-shower.cc -o merged-shower $(pythia8-config --cxxflags --libs) [-std=c++17 -DHEPMC -lHepMC3]
//   ./merged-shower z.cmnd ["KEY = VALUE" ...] [z.hepmc]
#include "Pythia8/Pythia.h"
#include "Pythia8Plugins/JetMatching.h"
#ifdef HEPMC
#include "Pythia8Plugins/HepMC3.h"
#endif
using namespace Pythia8;

int shower(int argc, char* argv[], ostream& result) {
  Pythia pythia;
  if (!pythia.readFile(argv[1])) return 2;

  string output;
  for (int i = 2; i < argc; i++) {
    if (string(argv[i]).find('=') == string::npos) output = argv[i];
    else if (!pythia.readString(argv[i])) return 2;
  }

#ifdef HEPMC
  unique_ptr<Pythia8ToHepMC> hepmc(output.empty() ? nullptr : new Pythia8ToHepMC(output));
#else
  if (!output.empty()) {
    cerr << "To write " << output << ", compile with -std=c++17 -DHEPMC -lHepMC3.\n";
    return 2;
  }
#endif

  // CKKW-L is built into Pythia, but the MLM veto is a hook that the main program must install.
  if (pythia.flag("JetMatching:merge")) pythia.setUserHooksPtr(make_shared<JetMatchingMadgraph>());
  if (!pythia.init()) return 1;

  // A vetoed event counts as read, with weight 0. Pythia's own sigmaGen() leaves out the CKKW-L weight.
  const Info& info = pythia.info;
  double sum = 0, squares = 0;
  long kept = 0, failed = 0;
  auto sigma = [&] { return sum / info.nSelected(); };
  auto error = [&] { return sqrt(max(0.0, squares - sum * sigma())) / info.nSelected(); };
  while (info.nSelected() < pythia.mode("Main:numberOfEvents")) {
    if (!pythia.next()) {
      if (info.atEndOfFile()) break;
      if (++failed > 10 + info.nSelected() / 10) return 1;
      continue;
    }

    double weight = info.weight() * info.mergingWeight();
    if (weight == 0) continue;
    sum += weight;
    squares += weight * weight;
    kept++;
#ifdef HEPMC
    if (hepmc && hepmc->fillNextEvent(pythia)) {
      hepmc->setWeightNames({"Weight"});
      hepmc->setWeights({weight});
      hepmc->setXSec(sigma(), error());
      hepmc->writeEvent();
    }
#endif
  }

  pythia.stat();
  result << "events: " << info.nSelected() << " read, " << kept << " kept, " << failed << " failed\n"
         << "merged cross section: " << sigma() << " +- " << error() << " pb\n";
  return 0;
}

int main(int argc, char* argv[]) {
  if (argc < 2) {
    cerr << "usage: merged-shower NAME.cmnd [\"KEY = VALUE\" ...] [NAME.hepmc]\n";
    return 2;
  }

  // The result comes last, after the tables that Pythia prints as it ends.
  ostringstream result;
  int status = shower(argc, argv, result);
  cout << result.str();
  return status;
}
