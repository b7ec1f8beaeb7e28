/* Nishiumi, Arai and Takeuchi (1988), doi 10.1016/0378-3812(88)80049-9. The figures were read in a
 * public transcription, DanielSkorov/ReservoirSimulation. */
#include "tables.h"

const char *const fgx_class_names[CLASS_COUNT] = {"",
                                                  "alkane_C1_C16",
                                                  "alkane_C18_C20",
                                                  "cycloalkane",
                                                  "alkene",
                                                  "aromatic",
                                                  "acetylene",
                                                  "CO2",
                                                  "N2",
                                                  "H2S"};

const struct nishiumi_parameters fgx_nishiumi[] = {
    {CLASS_ALKANE_C1_C16, CLASS_ALKANE_C1_C16, 1.041, 0.11, -0.0403, 0.0367, 0},
    {CLASS_ALKANE_C1_C16, CLASS_CYCLOALKANE, 1.041, 0.11, -0.0403, 0.0367, 0},
    {CLASS_ALKANE_C1_C16, CLASS_ALKENE, 1.017, -0.417, -0.0124, 0.0852, 0},
    {CLASS_ALKANE_C1_C16, CLASS_AROMATIC, 1.025, 0.317, -0.0385, -0.0258, 0},
    {CLASS_ALKANE_C1_C16, CLASS_ALKANE_C18_C20, 0.823, 0, 0.0673, 0, -0.0051},
    {CLASS_ALKANE_C1_C16, CLASS_CO2, 0.883, 0, 0.0023, 0, 0},
    {CLASS_ALKANE_C1_C16, CLASS_N2, 0.982, 0, -0.0241, 0, 0},
    {CLASS_ALKANE_C1_C16, CLASS_H2S, 0.907, 0, 0.0109, 0, 0},
    {CLASS_ALKANE_C1_C16, CLASS_ACETYLENE, 0.855, 0, 0, 0, 0},
    {CLASS_CYCLOALKANE, CLASS_CYCLOALKANE, 1.041, 0.11, -0.0403, 0.0367, 0},
    {CLASS_CYCLOALKANE, CLASS_AROMATIC, 1.025, 0.317, -0.0385, -0.0258, 0},
    {CLASS_CYCLOALKANE, CLASS_CO2, 0.883, 0, 0.0023, 0, 0},
    {CLASS_ALKENE, CLASS_ALKENE, 1.017, -0.417, -0.0124, 0.0852, 0},
    {CLASS_ALKENE, CLASS_AROMATIC, 1.025, 0.317, -0.0385, -0.0258, 0},
    {CLASS_ALKENE, CLASS_ALKANE_C18_C20, 0.823, 0, 0.0673, 0, -0.0051},
    {CLASS_ALKENE, CLASS_CO2, 0.948, 0, -0.0084, 0, 0},
    {CLASS_ALKENE, CLASS_N2, 0.982, 0, -0.0241, 0, 0},
    {CLASS_ALKENE, CLASS_H2S, 0.907, 0, 0.0109, 0, 0},
    {CLASS_ALKENE, CLASS_ACETYLENE, 1.090, 0, -0.1435, 0, 0},
    {CLASS_AROMATIC, CLASS_AROMATIC, 1.025, 0.317, -0.0385, -0.0258, 0},
    {CLASS_AROMATIC, CLASS_CO2, 0.948, 0, -0.0084, 0, 0},
    {CLASS_AROMATIC, CLASS_N2, 0.982, 0, -0.0241, 0, 0},
    {CLASS_AROMATIC, CLASS_H2S, 1.016, 0, 0, 0, 0},
    {CLASS_AROMATIC, CLASS_ACETYLENE, 0.965, 0, 0, 0, 0},
    {CLASS_ALKANE_C18_C20, CLASS_CO2, 0.823, 0, 0.0673, 0, -0.0051},
    {CLASS_CO2, CLASS_N2, 1.016, 0, 0, 0, 0},
    {CLASS_CO2, CLASS_H2S, 0.894, 0, 0, 0, 0},
    {CLASS_N2, CLASS_H2S, 0.848, 0, 0, 0, 0},
};

const size_t fgx_nishiumi_count = sizeof fgx_nishiumi / sizeof *fgx_nishiumi;
