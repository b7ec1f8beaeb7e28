/* OPM 2022.10's PTFlash and fugax::OpmFlash on the same fluid states. Fails if they disagree. */
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <random>
#include <vector>

#include "bench/peers/opm_cache.hpp"

#include <fugax/opm.hpp>

namespace {

struct Component {
    double Tc, Pc, omega, Vc, molar_mass, kij_with_co2, share;
};

/* CO2, methane, n-decane, ethane, propane, n-butane and n-hexane. */
constexpr std::array<Component, 7> COMPONENTS = {
    {{304.13, 73.77e5, 0.224, 94e-6, 0.04401, 0, 0.3},
     {190.56, 45.99e5, 0.011, 99e-6, 0.01604, 0.1, 0.3},
     {617.7, 21.03e5, 0.488, 610e-6, 0.14228, 0.11, 0.4},
     {305.32, 48.72e5, 0.099, 146e-6, 0.03007, 0.13, 0.1},
     {369.89, 42.51e5, 0.152, 200e-6, 0.0441, 0.13, 0.1},
     {425.13, 37.96e5, 0.201, 255e-6, 0.05812, 0.12, 0.1},
     {507.82, 30.44e5, 0.3, 370e-6, 0.08618, 0.11, 0.1}}};

constexpr size_t CELLS = 2000;
constexpr int REPEATS = 5;

/* PTFlash stops at a residual of 1e-8, and derivatives are compared relative to the largest. */
constexpr double SAME_VALUE = 1e-8;
constexpr double SAME_SLOPE = 1e-7;

template <int N> struct System {
    static constexpr int numPhases = 2, numMisciblePhases = 2;
    static constexpr int numComponents = N, numMiscibleComponents = N;
    static constexpr int oilPhaseIdx = 0, gasPhaseIdx = 1;
    template <class Value> using ParameterCache = Cache<Value, System>;

    static double criticalTemperature(unsigned i) {
        return COMPONENTS[i].Tc;
    }
    static double criticalPressure(unsigned i) {
        return COMPONENTS[i].Pc;
    }
    static double criticalVolume(unsigned i) {
        return COMPONENTS[i].Vc;
    }
    static double acentricFactor(unsigned i) {
        return COMPONENTS[i].omega;
    }
    static double molarMass(unsigned i) {
        return COMPONENTS[i].molar_mass;
    }
    static double interactionCoefficient(unsigned i, unsigned j) {
        return i && j ? 0 : COMPONENTS[i + j].kij_with_co2;
    }
    template <class State, class Value = typename State::Scalar, class CacheValue = Value>
    static Value fugacityCoefficient(const State &state, const ParameterCache<CacheValue> &cache,
                                     unsigned phase, unsigned i) {
        return Opm::PengRobinsonMixture<double, System>::computeFugacityCoefficient(state, cache,
                                                                                    phase, i);
    }
};

/* As in OPM's simulator, the primary variables are P (in bar here) and all of z but the last. */
template <int N> struct Cell {
    using Value = Opm::DenseAd::Evaluation<double, N>;
    Opm::CompositionalFluidState<Value, System<N>> state;
    Dune::FieldVector<Value, N> z;
    bool failed = false;

    [[nodiscard]] bool splits() const {
        return state.L() > 0 && state.L() < 1;
    }
    void set_pressure(double bar) {
        for (unsigned phase = 0; phase < 2; phase++) {
            state.setPressure(phase, 1e5 * Value::createVariable(bar, 0));
        }
    }
};

template <int N> std::vector<Cell<N>> cold_cells() {
    using Value = typename Cell<N>::Value;
    std::mt19937 random(N); // NOLINT(cert-msc32-c,cert-msc51-cpp)
    std::uniform_real_distribution<double> unit;
    std::vector<Cell<N>> cells(CELLS);
    for (Cell<N> &cell : cells) {
        cell.set_pressure(20 + 160 * unit(random));
        cell.state.setTemperature(Value(320 + 100 * unit(random)));
        std::array<double, N> n{};
        double total = 0;
        for (unsigned i = 0; i < N; i++) {
            total += n[i] = COMPONENTS[i].share * (0.5 + unit(random));
        }
        cell.z[N - 1] = 1;
        for (int i = 0; i < N - 1; i++) {
            cell.z[i] = Value::createVariable(n[i] / total, i + 1);
            cell.z[N - 1] -= cell.z[i];
        }
        for (unsigned i = 0; i < N; i++) {
            cell.state.setMoleFraction(0, i, cell.z[i]);
            cell.state.setMoleFraction(1, i, cell.z[i]);
            cell.state.setKvalue(i, cell.state.wilsonK_(i));
        }
        cell.state.setLvalue(Value(-1));
    }
    return cells;
}

/* Solves the cells in place, and returns the microseconds that each took. */
template <class Flash, int N> double solve(std::vector<Cell<N>> &cells) {
    const auto start = std::chrono::steady_clock::now();
    for (Cell<N> &cell : cells) {
        newton_updates = 0;
        try {
            Flash::solve(cell.state, cell.z, 0, "ssi+newton");
        } catch (const std::exception &) {
            cell.failed = true;
        }
    }
    const std::chrono::duration<double, std::micro> time = std::chrono::steady_clock::now() - start;
    return time.count() / static_cast<double>(cells.size());
}

struct Gaps {
    double value = 0, slope = 0;

    template <class Value> void add(const Value &own, const Value &ours) {
        double largest = 1;
        for (int k = 0; k < own.size(); k++) {
            largest = std::max(largest, std::abs(own.derivative(k)));
        }
        widen(value, own.value() - ours.value());
        for (int k = 0; k < own.size(); k++) {
            widen(slope, (own.derivative(k) - ours.derivative(k)) / largest);
        }
    }
    static void widen(double &gap, double difference) {
        gap = std::isnan(difference) ? INFINITY : std::max(gap, std::abs(difference));
    }
};

/* Leaves the cells as PTFlash solved them. */
template <int N> bool compare(const char *start, std::vector<Cell<N>> &cells) {
    using Own = Opm::PTFlash<double, System<N>>;
    using Ours = fugax::OpmFlash<double, System<N>>;
    std::vector<Cell<N>> own;
    std::vector<Cell<N>> ours;
    double own_time = INFINITY;
    double our_time = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        own_time = std::min(own_time, solve<Own>(own = cells));
        our_time = std::min(our_time, solve<Ours>(ours = cells));
    }
    Gaps gaps;
    size_t splits = 0;
    size_t failures = 0;
    for (size_t c = 0; c < cells.size(); c++) {
        splits += own[c].splits();
        failures += own[c].failed || ours[c].failed;
        gaps.add(own[c].state.L(), ours[c].state.L());
        for (unsigned k = 0; k < 2 * N; k++) {
            gaps.add(own[c].state.moleFraction(k / N, k % N),
                     ours[c].state.moleFraction(k / N, k % N));
        }
    }
    std::printf(
        "  %d components, %s: %.1f us against %.1f us, %.1f times faster\n"
        "    values within %.1e and derivatives within %.1e in %zu cells; %zu split, %zu failed\n",
        N, start, own_time, our_time, own_time / our_time, gaps.value, gaps.slope, cells.size(),
        splits, failures);
    cells = own;
    return gaps.value < SAME_VALUE && gaps.slope < SAME_SLOPE && splits > 0 && failures == 0;
}

template <int N> bool compare_cold_and_warm() {
    std::vector<Cell<N>> cells = cold_cells<N>();
    const bool agreed = compare("cold", cells);
    for (Cell<N> &cell : cells) {
        cell.set_pressure(0.99e-5 * cell.state.pressure(0).value());
    }
    return compare("from the K at 1 % more pressure", cells) && agreed;
}

} // namespace

int main() {
    std::puts("OPM's PTFlash with ssi+newton, against fugax, a cell a call with derivatives");
    const std::array<bool, 2> agreed = {compare_cold_and_warm<3>(), compare_cold_and_warm<7>()};
    if (!agreed[0] || !agreed[1]) {
        std::fputs("OPM and fugax disagree\n", stderr);
        return 1;
    }
    return 0;
}
