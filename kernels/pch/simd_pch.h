/* Precompiled, since reading the intrinsics takes longer than compiling most of the kernels' files.
 */
#include "kernels/simd/simd.h"
