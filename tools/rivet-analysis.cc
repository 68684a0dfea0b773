// rivet-merge keeps only the histograms of analyses that it can load. This one stands for those in a histograms.yoda.
//   rivet-build RivetJETWISE.so tools/rivet-analysis.cc
//   JETWISE_YODA=a/histograms.yoda rivet-merge --pwd --assume-reentrant a/histograms.yoda b/histograms.yoda -o sum.yoda
// JETWISE_YODA names any one of the files, from which the names and edges are taken.
#include "Rivet/Analysis.hh"
#include "YODA/IO.h"

namespace Rivet {

class JETWISE : public Analysis {
public:
  RIVET_DEFAULT_ANALYSIS_CTOR(JETWISE);

  void init() {
    const char* file = std::getenv("JETWISE_YODA");
    if (!file) throw UserError("Set JETWISE_YODA to one of the histograms.yoda files.");
    const string folder = "/RAW/JETWISE/";
    for (YODA::AnalysisObject* read : YODA::read(file)) {
      const std::unique_ptr<YODA::AnalysisObject> object(read);
      const string path = object->path();
      if (path.rfind(folder, 0) == 0 && path.back() != ']')
        book(histograms[path], path.substr(folder.size()), dynamic_cast<YODA::Histo1D&>(*object).xEdges());
    }
  }

  void analyze(const Event&) {}

  void finalize() { scale(histograms, crossSection() / picobarn / sumW()); }

private:
  map<string, Histo1DPtr> histograms;
};

RIVET_DECLARE_PLUGIN(JETWISE);

}
