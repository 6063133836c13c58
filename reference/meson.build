libdl = cc.find_library('dl', required: false)
reference_include = include_directories('.')

reference_dep = declare_dependency(
  link_with: static_library(
    'reference',
    'budget.c',
    'candidate.c',
    'checker.c',
    'fragment.c',
    'model.c',
    'plugin_loader.c',
    'gate/check_accuracy.c',
    'gate/check_buffers.c',
    'gate/findings.c',
    'gate/findings_files.c',
    'gate/gate.c',
    'gate/gate_options.c',
    'gate/outcome.c',
    'gate/rig.c',
    'gate/specimen_files.c',
    'gate/trial_fragments.c',
    'gate/trial_scene.c',
    'support/child.c',
    'support/escape.c',
    'support/failure.c',
    'support/options.c',
    'support/output.c',
    c_args: '-fno-math-errno',
    dependencies: shade_dep,
  ),
  include_directories: reference_include,
  dependencies: [shade_dep, libdl],
)
