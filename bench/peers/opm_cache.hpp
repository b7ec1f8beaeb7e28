/* OPM 2022.10's PTFlash, with a parameter cache that lets it run unattended. */
#ifndef BENCH_PEERS_OPM_CACHE_HPP
#define BENCH_PEERS_OPM_CACHE_HPP

#include <array>
#include <stdexcept>
#include <type_traits>

/* What a DUNE module's config.h would say: PTFlash asks whether DUNE is 2.7 or later. */
#define DUNE_COMMON_VERSION_MAJOR 2
#define DUNE_COMMON_VERSION_MINOR 7
#define DUNE_COMMON_VERSION_REVISION 0

#include <opm/material/constraintsolvers/PTFlash.hpp>
#include <opm/material/fluidsystems/PTFlashParameterCache.hpp>

/* Straight from OPM's root finder. Its computeMolarVolume goes on to search for the isotherm's
 * extrema, which takes longer, can move the volume off the root, and stalls the flash. */
template <class Value>
Value volume_of(const Value &a, const Value &b, const Value &P, const Value &T, bool liquid) {
    const Value RT = Opm::Constants<double>::R * T;
    const Value A = a * P / (RT * RT);
    const Value B = b * P / RT;
    std::array<Value, 3> Z{};
    const unsigned count =
        Opm::cubicRoots(Z.data(), Value(1), B - 1, A - B * (3 * B + 2), B * (B * (1 + B) - A));
    return (count == 3 && !(liquid && Z[0] > B) ? Z[2] : Z[0]) * RT / P;
}

/* OPM 2022.10 does not count its Newton steps, so a cell that never converges would never end.
 * Only those steps update a phase with derivatives, and they are counted there. */
constexpr int max_newton_updates = 2 * 100;
inline int newton_updates;

template <class Value, class System> struct Cache : Opm::PTFlashParameterCache<Value, System> {
    template <class State> void updatePhase(const State &state, unsigned phase, int unchanged = 0) {
        if (!std::is_same_v<Value, double> && ++newton_updates > max_newton_updates) {
            throw std::runtime_error("Newton's method does not converge");
        }
        this->updateEosParams(state, phase, unchanged);
        this->Vm_[phase] = volume_of<Value>(this->a(phase), this->b(phase), state.pressure(phase),
                                            state.temperature(phase), phase == System::oilPhaseIdx);
        this->VmUpToDate_[phase] = true;
    }
};

#endif
