add_languages('cpp', native: false)

openmp = dependency('openmp', language: 'c')
libpng = dependency('libpng')
libcsv = cc.find_library('csv', has_headers: 'csv.h')
cglm_headers = dependency('cglm').partial_dependency(compile_args: true, includes: true)
bench_deps = [
  reference_dep,
  openmp,
  libpng,
  libcsv,
  cglm_headers,
  dependency('benchmark', include_type: 'system'),
  dependency('hwloc'),
  dependency('inih'),
]
assimp = dependency('assimp', method: 'pkg-config', required: get_option('assimp'))
osmesa = dependency('osmesa', required: get_option('osmesa'))
sleef = dependency('sleef', required: get_option('sleef'))
libmvec = cc.find_library(
  'mvec',
  required: get_option('libmvec').require(cpu == 'x86_64' and cc.get_id() == 'gcc'),
)

# Those that read text, which the fuzzers build again.
text_sources = files(
  'results/read.c',
  'results/row.c',
  'scene/area_light.c',
  'scene/materials.c',
  'scene/scene_file.c',
  'scene/sections.c',
  'scene/values.c',
  'text/decode.c',
  'text/number.c',
  'text/table.c',
  'workload/fragment_table.c',
)
bench_sources = text_sources + files(
  'cli/compare.c',
  'cli/list.c',
  'cli/render.c',
  'cli/report.c',
  'cli/run.c',
  'cli/shade.c',
  'cli/shared_options.c',
  'cli/validate.c',
  'mesh/camera.c',
  'mesh/declared_size.c',
  'mesh/mesh.c',
  'mesh/normals.c',
  'mesh/raster.c',
  'peers/peers.c',
  'picture/font.c',
  'picture/heat.c',
  'picture/image.c',
  'picture/paint.c',
  'picture/sheet.c',
  'platform/platform.c',
  'report/report.c',
  'results/collect.c',
  'results/comparison.c',
  'results/comparison_write.c',
  'results/destinations.c',
  'results/statistics.c',
  'results/strategy_summary.c',
  'results/summary.c',
  'scene/builtin.c',
  'timing/buffers.c',
  'timing/case.c',
  'timing/conditions.c',
  'timing/gbench.cpp',
  'timing/plan.c',
  'timing/progress.c',
  'timing/roof.c',
  'timing/runner.c',
  'timing/suites.c',
  'timing/team.c',
  'timing/verify.c',
  'workload/batch.c',
  'workload/generated.c',
  'workload/mesh_source.c',
  'workload/normal_map.c',
  'workload/workload.c',
  'workload/workload_check.c',
)
embedded = [
  'report/charts.js',
  'report/data.js',
  'report/page.css',
  'report/page.html',
  'report/page.js',
  'report/plot.js',
  'report/table.js',
]
if assimp.found()
  bench_sources += files('mesh/assimp_flatten.c', 'mesh/assimp_read.c', 'mesh/load.c')
else
  bench_sources += files('mesh/load_without_assimp.c')
endif
if osmesa.found()
  bench_sources += files('peers/gl.c', 'peers/llvmpipe.c')
  embedded += 'peers/lighting.frag'
endif
foreach path : embedded
  symbol = path.split('/')[1].underscorify()
  bench_sources += custom_target(
    symbol,
    input: path,
    output: symbol + '.c',
    command: ['sh', files('embed.sh'), symbol, '@INPUT@'],
    capture: true,
  )
endforeach

# The roof and the peers are built per ISA, like the kernels.
bench_include = include_directories('.')
sleef_names = {
  'sse2': ['4', 'sse2'],
  'avx': ['8', 'avx'],
  'avx2': ['8', 'avx2'],
  'avx512': ['16', 'avx512f'],
  'neon': ['4', 'advsimd'],
}
per_isa = []
roof_list = []
peer_list = []
foreach isa : native_isas
  roof_list += 'X(@0@)'.format(isa)
  per_isa += static_library(
    'roof_' + isa,
    'timing/roof_loops.c',
    c_args: kernel_flags + isa_flags[isa],
    include_directories: kernel_include,
  )
  if libmvec.found() and isa != 'scalar'
    peer_list += 'X(@0@_libmvec)'.format(isa)
    # -Ofast reaches this object alone: at link time it would flush subnormals for the whole program.
    per_isa += static_library(
      'libmvec_' + isa,
      'peers/libmvec.c',
      c_args: isa_flags[isa] + ['-Ofast', '-ffp-contract=fast', '-fopenmp-simd', '-mprefer-vector-width=512'],
      include_directories: kernel_include,
      dependencies: libmvec,
    )
  endif
  if sleef.found() and isa != 'scalar'
    peer_list += 'X(@0@_sleef) X(@0@_sleef_fast)'.format(isa)
    per_isa += static_library(
      'sleef_' + isa,
      'peers/sleef.c',
      c_args: kernel_flags + isa_flags[isa] + [
        '-DSLEEF_POWER=Sleef_powf@0@_u10@1@'.format(sleef_names[isa][0], sleef_names[isa][1]),
        '-DSLEEF_FAST_POWER=Sleef_fastpowf@0@_u3500@1@'.format(sleef_names[isa][0], sleef_names[isa][1]),
      ],
      include_directories: kernel_include,
      dependencies: sleef,
    )
  endif
endforeach

sanitizers = get_option('b_sanitize')
build_flags = ['-O' + get_option('optimization'), '-ffp-contract=off'] + get_option('c_args')
if sanitizers != 'none'
  build_flags += '-fsanitize=' + sanitizers
endif
build_info = configuration_data()
build_info.set_quoted('ARCH', cpu)
build_info.set_quoted('COMPILER', cc.get_id() + ' ' + cc.version())
build_info.set_quoted('FLAGS', 'buildtype=' + ' '.join([get_option('buildtype')] + build_flags))
build_info.set10('OPTIMISED', ['2', '3', 'plain'].contains(get_option('optimization')) and sanitizers == 'none')
configure_file(input: 'build_info.h.in', output: 'build_info.h', configuration: build_info)

bench_deps += [assimp, osmesa]
bench_dep = declare_dependency(
  link_with: static_library(
    'bench',
    bench_sources,
    c_args: [
      '-fno-math-errno',
      '-DNATIVE_ISAS=' + ' '.join(roof_list),
      '-DPEER_KERNELS=' + ' '.join(peer_list),
      '-DHAVE_OSMESA=@0@'.format(osmesa.found().to_int()),
    ],
    include_directories: kernel_include,
    link_with: per_isa,
    dependencies: bench_deps,
  ),
  include_directories: bench_include,
  dependencies: bench_deps,
)

summary(
  {
    'meshes (Assimp)': assimp.found(),
    'peer/libmvec (GCC, glibc, x86-64)': libmvec.found(),
    'peer/sleef (SLEEF)': sleef.found(),
    'peer/llvmpipe (OSMesa)': osmesa.found(),
  },
  section: 'Optional parts',
  bool_yn: true,
)
