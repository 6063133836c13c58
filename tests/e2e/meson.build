python = find_program('python3')
suites = ['commands', 'compare', 'gate', 'pictures', 'release', 'report', 'run']
suites += assimp.found() ? ['meshes'] : []
foreach name : suites
  test(
    name,
    python,
    args: ['-B', '-m', 'unittest', 'test_' + name],
    env: {'SHADEBENCH_BUILD': meson.project_build_root()},
    workdir: meson.current_source_dir(),
    depends: programs,
    timeout: 600,
    priority: name == 'release' ? 2 : 0,
  )
endforeach
