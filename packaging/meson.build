completions = get_option('datadir') / 'bash-completion/completions'
install_man('shadebench.1', 'shade-check.1')
install_data('shadebench.bash', rename: 'shadebench', install_dir: completions)
install_data('shadebench.bash', rename: 'shade-check', install_dir: completions)
