// Showers a merged sample with the card that Jetwise wrote for it, and prints the merged cross section. See docs/merging.md.
//   c++ merged-shower.cc -o merged-shower $(pythia8-config --cxxflags --libs) [-std=c++17 -DHEPMC -lHepMC3]
//   ./merged-shower z.cmnd ["KEY = VALUE" ...] [z.hepmc]
#include <unistd.h>
#include <cstring>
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

  // The card names the events and the PDF as seen from its own folder.
  string card = argv[1], pdf = pythia.word("PDF:pSet"), here = "/proc/self/cwd";
  char folder[4096];
  if (chdir((card.substr(0, card.rfind('/') + 1) + ".").c_str()) || !getcwd(folder, sizeof folder)) return 2;
  if (pdf.find(here) != string::npos) pythia.settings.word("PDF:pSet", pdf.replace(pdf.find(here), here.size(), folder));

  // CKKW-L is built into Pythia, but the MLM veto is a hook that the main program must install.
  if (pythia.flag("JetMatching:merge")) pythia.setUserHooksPtr(make_shared<JetMatchingMadgraph>());
  if (!pythia.init()) return 1;

  // A vetoed event counts as read, with weight 0. Pythia's own sigmaGen() leaves out the CKKW-L weight.
  const Info& info = pythia.info;
  vector<double> sums(1), squares(1);
  long kept = 0, failed = 0;
  auto sigma = [&](size_t i) { return sums[i] / info.nSelected(); };
  auto error = [&](size_t i) { return sqrt(max(0.0, squares[i] - sums[i] * sigma(i))) / info.nSelected(); };
  while (info.nSelected() < pythia.mode("Main:numberOfEvents")) {
    if (!pythia.next()) {
      if (info.atEndOfFile()) break;
      if (++failed > 10 + info.nSelected() / 10) return 1;
      continue;
    }

    // The event's own weight comes first, then those of --scale-variations and --pdf-variations.
    vector<double> weights = {info.weight() * info.mergingWeight()};
    if (weights[0] == 0) continue;
    for (double varied : info.weights_detailed_vector) weights.push_back(weights[0] * varied / info.eventWeightLHEF);
    sums.resize(weights.size());
    squares.resize(weights.size());
    for (size_t i = 0; i < weights.size(); i++) {
      sums[i] += weights[i];
      squares[i] += weights[i] * weights[i];
    }

    kept++;
#ifdef HEPMC
    if (hepmc && hepmc->fillNextEvent(pythia)) {
      // Pythia puts AUX_ before each name, and analyses look for the names without it.
      vector<string> names = {"Weight"};
      for (size_t i = 1; i < weights.size(); i++) names.push_back(info.weightNameByIndex(i).substr(strlen("AUX_")));
      hepmc->setWeightNames(names);
      hepmc->setWeights(weights);
      auto stated = make_shared<HepMC3::GenCrossSection>();
      hepmc->event().set_cross_section(stated);
      stated->set_cross_section(sigma(0), error(0));
      for (size_t i = 1; i < weights.size(); i++) {
        stated->set_xsec(i, sigma(i));
        stated->set_xsec_err(i, error(i));
      }

      hepmc->writeEvent();
    }
#endif
  }

  pythia.stat();
  result << "events: " << info.nSelected() << " read, " << kept << " kept, " << failed << " failed\n"
         << "merged cross section: " << sigma(0) << " +- " << error(0) << " pb\n";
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
