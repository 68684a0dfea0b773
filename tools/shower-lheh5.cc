// Showers and hadronises an LHEH5 file through Pythia's own reader, and prints what came through. tools/check-lheh5 builds it.
#include <cstdio>

#include "Pythia8/Pythia.h"
#include "Pythia8Plugins/LHAHDF5v2.h"

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  HighFive::File file(arguments.at(1), HighFive::File::ReadOnly);
  const size_t stored = file.getDataSet("events").getDimensions().front();

  Pythia8::Pythia pythia(arguments.at(0), false);
  std::vector<std::string> settings{"Print:quiet = on", "PartonLevel:MPI = off"};
  settings.insert(settings.end(), arguments.begin() + 2, arguments.end());
  settings.push_back("Beams:frameType = 5");
  for (const std::string& setting : settings) {
    if (!pythia.readString(setting)) return 2;
  }

  // The reader holds in memory all the events that it is asked for.
  const auto source = std::make_shared<Pythia8::LHAupH5v2>(&file, 0, stored, false);
  pythia.setLHAupPtr(source);
  if (!pythia.init()) return 1;

  size_t hadronised = 0;
  double weights = 0;
  while (source->nRead() < stored) {
    if (pythia.next()) {
      ++hadronised;
      weights += pythia.info.weight();
    }
  }

  std::printf("pythia: %zu events read, %zu hadronised\n", source->nRead(), hadronised);
  std::printf("pythia: cross section %.12e pb\n", weights / source->nTrials());
  std::printf("pythia: the file states %.12e pb\n", source->xSecSum());
  return hadronised == stored ? 0 : 1;
}
