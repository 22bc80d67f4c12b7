// How fast one core reads memory: in sequence, and as 64-byte rows in random order, as a sweep gathers them.
//   bandwidth MEGABYTES     prints gigabytes per second as JSON, the best of five passes
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <random>
#include <vector>
using namespace std;

struct alignas(64) Row { uint64_t words[8]; };
volatile uint64_t sink;

double readRate(const vector<Row>& rows, const vector<uint32_t>& order) {
  double best = 0;
  for (int pass = 0; pass < 5; pass++) {
    auto start = chrono::steady_clock::now();
    Row sum{};
    for (uint32_t at : order)
      for (int word = 0; word < 8; word++) sum.words[word] += rows[at].words[word];
    sink = accumulate(sum.words, sum.words + 8, uint64_t{0});
    chrono::duration<double> seconds = chrono::steady_clock::now() - start;
    best = max(best, order.size() * sizeof(Row) / seconds.count() / 1e9);
  }
  return best;
}

int main(int argc, char** argv) {
  if (argc < 2) return fputs("usage: bandwidth MEGABYTES\n", stderr), 2;
  vector<Row> rows(atof(argv[1]) * 1e6 / sizeof(Row), Row{{1}});
  vector<uint32_t> order(max<size_t>(rows.size(), 1 << 22));
  for (size_t at = 0; at < order.size(); at++) order[at] = at % rows.size();
  double sequential = readRate(rows, order);
  shuffle(order.begin(), order.end(), mt19937(1));
  printf("{\"sequential\": %.2f, \"random\": %.2f}\n", sequential, readRate(rows, order));
}
