kernel_libraries = []
kernel_dependencies = []
kernel_defines = []
