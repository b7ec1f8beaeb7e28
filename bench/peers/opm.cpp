/* OPM's Peng-Robinson templates, compiled for COMPONENTS components. */
#include "peer.h"

#include <array>
#include <cmath>
#include <cstring>
#include <limits>
#include <stdexcept>
#include <type_traits>

#include "opm_cache.hpp"

namespace {

constexpr unsigned N = COMPONENTS;

const problem *given;
std::array<double, N> Tc, Pc, omega, molar_mass;
std::array<std::array<double, N>, N> kij;

struct FluidSystem {
    static constexpr int numPhases = 2;
    static constexpr int numMisciblePhases = 2;
    static constexpr int numComponents = N;
    static constexpr int numMiscibleComponents = N;
    static constexpr int oilPhaseIdx = 0;
    static constexpr int gasPhaseIdx = 1;

    template <class Value> using ParameterCache = Cache<Value, FluidSystem>;

    static double criticalTemperature(unsigned i) {
        return Tc[i];
    }
    static double criticalPressure(unsigned i) {
        return Pc[i];
    }
    static double acentricFactor(unsigned i) {
        return omega[i];
    }
    static double molarMass(unsigned i) {
        return molar_mass[i];
    }
    static double interactionCoefficient(unsigned i, unsigned j) {
        return kij[i][j];
    }
    template <class State, class Value = typename State::Scalar, class CacheValue = Value>
    static Value fugacityCoefficient(const State &state, const ParameterCache<CacheValue> &cache,
                                     unsigned phase, unsigned i) {
        return Opm::PengRobinsonMixture<double, FluidSystem>::computeFugacityCoefficient(
            state, cache, phase, i);
    }
};

/* One phase, as both the fluid state and the parameters that OPM's formulas ask for. */
template <class Value> class Phase {
  public:
    using Scalar = Value;

    Phase(const Value &P, const Value &T, const std::array<Value, N> &x, bool liquid)
        : P_(P), T_(T), x_(x) {
        mixture_.updatePure(T, P);
        mixture_.updateMix(*this);
        volume_ = volume_of(mixture_.a(), mixture_.b(), P, T, liquid);
    }

    [[nodiscard]] Value Z() const {
        return P_ * volume_ / (Opm::Constants<double>::R * T_);
    }
    [[nodiscard]] Value phi(unsigned i) const {
        return Opm::PengRobinsonMixture<double, FluidSystem>::computeFugacityCoefficient(
            *this, *this, 0, i);
    }

    [[nodiscard]] const Value &pressure(unsigned /*phase*/) const {
        return P_;
    }
    [[nodiscard]] const Value &temperature(unsigned /*phase*/) const {
        return T_;
    }
    [[nodiscard]] const Value &moleFraction(unsigned /*phase*/, unsigned i) const {
        return x_[i];
    }
    [[nodiscard]] const Value &molarVolume(unsigned /*phase*/) const {
        return volume_;
    }
    [[nodiscard]] Value a(unsigned /*phase*/) const {
        return mixture_.a();
    }
    [[nodiscard]] Value b(unsigned /*phase*/) const {
        return mixture_.b();
    }
    [[nodiscard]] Value bPure(unsigned /*phase*/, unsigned i) const {
        return mixture_.pureParams(i).b();
    }
    [[nodiscard]] Value aCache(unsigned /*phase*/, unsigned i, unsigned j) const {
        return mixture_.getaCache(i, j);
    }

  private:
    Value P_, T_, volume_;
    const std::array<Value, N> &x_;
    Opm::PengRobinsonParamsMixture<Value, FluidSystem, 0> mixture_;
};

/* OPM gives phi. Its logarithm is taken later, outside the timing. */
void solve_phi(size_t cell, double *answer) {
    std::array<double, N> x{};
    std::copy_n(given->x + cell * N, N, x.begin());
    const Phase<double> phase(given->P[cell], given->T[cell], x, given->liquid[cell]);
    for (unsigned i = 0; i < N; i++) {
        answer[i] = phase.phi(i);
    }
}

void solve_jacobian(size_t cell, double *answer) {
    using Dual = Opm::DenseAd::Evaluation<double, N + 2>;
    std::array<Dual, N> x;
    for (unsigned i = 0; i < N; i++) {
        x[i] = given->x[cell * N + i];
        for (unsigned j = 0; j < N; j++) {
            x[i].setDerivative(static_cast<int>(j), (i == j ? 1 : 0) - x[i].value());
        }
    }
    const Phase<Dual> phase(Dual::createVariable(given->P[cell], N),
                            Dual::createVariable(given->T[cell], N + 1), x, given->liquid[cell]);
    answer[0] = phase.Z().value();
    for (unsigned i = 0; i < N; i++) {
        const Dual phi = phase.phi(i);
        const double scale = 1 / phi.value();
        answer[1 + i] = phi.value();
        answer[1 + N + i] = phi.derivative(N) * scale;
        answer[1 + 2 * N + i] = phi.derivative(N + 1) * scale;
        for (unsigned j = 0; j < N; j++) {
            answer[1 + (3 + i) * N + j] = phi.derivative(static_cast<int>(j)) * scale;
        }
    }
}

/* The steps of PTFlash::solve without its last, which differentiates the result. */
struct Flash : Opm::PTFlash<double, FluidSystem> {
    static void split(size_t cell, double *answer) {
        Opm::CompositionalFluidState<double, FluidSystem> state;
        state.setTemperature(given->T[cell]);
        state.setPressure(0, given->P[cell]);
        state.setPressure(1, given->P[cell]);
        Dune::FieldVector<double, N> z;
        Dune::FieldVector<double, N> K;
        for (unsigned i = 0; i < N; i++) {
            z[i] = given->x[cell * N + i];
            K[i] = wilsonK_(state, static_cast<int>(i));
            state.setMoleFraction(0, i, z[i]);
            state.setMoleFraction(1, i, z[i]);
        }
        bool stable = false;
        double liquid = 1;
        phaseStabilityTest_(stable, K, state, z, 0);
        if (!stable) {
            liquid = solveRachfordRice_g_(K, z, 0);
            flash_2ph(z, "ssi+newton", K, liquid, state, 0);
        }
        answer[0] = stable ? 1 : 2;
        answer[1] = 1 - liquid;
        for (unsigned i = 0; i < N; i++) {
            answer[2 + i] = state.moleFraction(0, i);
            answer[2 + N + i] = state.moleFraction(1, i);
        }
    }
};

void solve_flash(size_t cell, double *answer) {
    newton_updates = 0;
    try {
        Flash::split(cell, answer);
    } catch (const std::exception &) {
        answer[0] = std::numeric_limits<double>::quiet_NaN();
    }
}

const char *open_opm(const char * /*location*/, const problem *posed) {
    if (std::strcmp(posed->eos, "SRK") == 0) {
        return "it has no SRK";
    }
    if (posed->task == PEER_BUBBLE || posed->task == PEER_ENVELOPE) {
        return "it has no phase boundaries";
    }
    if (posed->task >= PEER_THREE_PHASES) {
        return "its flash has two phases, at given P and T";
    }
    if (posed->components != N) {
        return "it was compiled for another number of components";
    }
    given = posed;
    std::copy_n(posed->Tc, N, Tc.begin());
    std::copy_n(posed->Pc, N, Pc.begin());
    std::copy_n(posed->omega_pr78, N, omega.begin());
    std::copy_n(posed->molar_mass, N, molar_mass.begin());
    for (size_t i = 0; i < N; i++) {
        std::copy_n(posed->kij + i * N, N, kij[i].begin());
    }
    return nullptr;
}

void solve(size_t first, size_t end, double *answers) {
    for (size_t cell = first; cell < end; cell++) {
        double *answer = answers + cell * given->width;
        if (given->task == PEER_LNPHI) {
            solve_phi(cell, answer);
        } else if (given->task == PEER_JACOBIAN) {
            solve_jacobian(cell, answer);
        } else {
            solve_flash(cell, answer);
        }
    }
}

void finish(size_t cells, double *answers) {
    if (given->task == PEER_FLASH) {
        return;
    }
    for (size_t cell = 0; cell < cells; cell++) {
        double *phi = answers + cell * given->width + (given->task == PEER_JACOBIAN ? 1 : 0);
        std::transform(phi, phi + N, phi, [](double value) { return std::log(value); });
    }
}

} // namespace

const peer opm_peer = {open_opm, solve, finish, nullptr};
