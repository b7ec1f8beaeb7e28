// The liquid that drops out of a gas condensate as its pressure falls below the dew point.
// Usage: depletion examples/fluids/condensate.json
#include <fugax/fugax.h>

#include <cstdint>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

// Calls a function of fugax, whose last argument is its error, and throws if it fails.
template <typename Function, typename... Arguments>
void checked(Function function, Arguments... arguments) {
    fugax_error error;
    if (function(arguments..., &error) != FUGAX_OK)
        throw std::runtime_error(error.message);
}

// A cell without an answer does not fail the call: its status tells.
void require_answer(std::uint8_t status) {
    if (status >= FUGAX_STATUS_NONE)
        throw std::runtime_error(std::string("a cell has the status ") + fugax_status_name(status));
}

using Fluid = std::unique_ptr<fugax_fluid, decltype(&fugax_fluid_free)>;

Fluid load(const char *path) {
    fugax_fluid *fluid = nullptr;
    checked(fugax_fluid_load, path, nullptr, &fluid);
    return {fluid, fugax_fluid_free};
}

double dew_pressure(const Fluid &fluid, double T) {
    double P = 0;
    std::uint8_t status = 0;
    const fugax_input input = fugax_in("T", &T, FUGAX_UNIFORM);
    const fugax_output output = fugax_out("P", &P, FUGAX_BY_CELL);
    checked(fugax_saturation, fluid.get(), 1U, &input, 1U, &output, 1U, &status, nullptr);
    require_answer(status);
    return P;
}

// The library writes straight into a vector of these.
struct Step {
    double P, saturation, density;
};

void deplete(const Fluid &fluid, double T, std::vector<Step> &steps) {
    constexpr std::size_t stride = sizeof(Step) / sizeof(double);
    const std::vector<fugax_input> inputs = {{"P", &steps[0].P, FUGAX_BY_CELL, stride},
                                             fugax_in("T", &T, FUGAX_UNIFORM)};
    const std::vector<fugax_output> outputs = {
        {"liquid.saturation", &steps[0].saturation, FUGAX_BY_CELL, 0, stride},
        {"liquid.density", &steps[0].density, FUGAX_BY_CELL, 0, stride}};
    fugax_options options = fugax_default_options();
    options.threads = FUGAX_ALL_THREADS;
    std::vector<std::uint8_t> status(steps.size());
    checked(fugax_flash, fluid.get(), steps.size(), inputs.data(), inputs.size(), outputs.data(),
            outputs.size(), status.data(), &options);
    for (const std::uint8_t each : status)
        require_answer(each);
}

} // namespace

int main(int argc, char **argv) try {
    if (argc != 2)
        throw std::runtime_error("name a fluid file, such as examples/fluids/condensate.json");
    const Fluid fluid = load(argv[1]);
    const double T = 340;
    const double dew = dew_pressure(fluid, T);
    std::vector<Step> steps;
    for (int tenths = 9; tenths > 0; tenths--)
        steps.push_back({dew * tenths / 10, 0, 0});
    deplete(fluid, T, steps);

    std::printf("Dew point at %.0f K: %.4f bar\n", T, dew / 1e5);
    std::printf("  P [bar]  liquid saturation  liquid density [kg/m3]\n");
    for (const Step &step : steps)
        std::printf("%9.4f  %17.6f  %22.3f\n", step.P / 1e5, step.saturation, step.density);
} catch (const std::exception &failure) {
    std::fprintf(stderr, "depletion: %s\n", failure.what());
    return 1;
}
