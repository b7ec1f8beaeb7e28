#include "quantities.h"

#include <ctype.h>
#include <string.h>

const struct quantity_names quantities[NO_QUANTITY] = {
    [PRESSURE] = {"P", "P", "P", "P|pressure|pres|press"},
    [VOLUME] = {"V", "V", "V", "V|volume"},
    [TEMPERATURE] = {"T", "T", "T", "T|temperature|temp"},
    [ENTHALPY] = {"H", "H", "H", "H|enthalpy"},
    [ENTROPY] = {"S", "S", "S", "S|entropy"},
    [ENERGY] = {"U", "U", "U", "U|internal energy|internal_energy"},
    [SALT] = {"salinity", "salt", "molality", "salt|salinity|molality"},
    [AMOUNT] = {"n", "n", "n", ""},
    [K_VALUE] = {"K", "K", "K", ""}};

bool task_takes(fugax_task task, enum quantity quantity) {
    for (size_t k = 0; fugax_input_name(task, k); k++) {
        if (!strcmp(fugax_input_name(task, k), quantities[quantity].input)) {
            return true;
        }
    }
    return false;
}

unsigned parse_variables(const char *letters) {
    unsigned set = 0;
    for (; *letters; letters++) {
        enum quantity k = 0;
        while (k < STATE_VARIABLES && toupper((unsigned char)*letters) != *quantities[k].input) {
            k++;
        }
        if (k == STATE_VARIABLES || set & set_of(k)) {
            return 0;
        }
        set |= set_of(k);
    }
    return set;
}

const char *const *task_givens(fugax_task task) {
    static const char *const givens[][6] = {[FUGAX_TASK_EVAL] = {"PT", "VT"},
                                            [FUGAX_TASK_FLASH] = {"PT", "PH", "PS", "VT", "UV"},
                                            [FUGAX_TASK_STABILITY] = {"PT"},
                                            [FUGAX_TASK_SATURATION] = {"T", "P"},
                                            [FUGAX_TASK_CRITICAL] = {""}};
    return givens[task];
}
