- id: antgate-check
  name: antgate check
  description: Finds the mistakes in antgate's steps and in .gate files, without running them.
  # dist/ is committed and needs only Node, so there is nothing to install.
  language: script
  entry: dist/cli.js check
  # A gate also rests on other workflows, and on the files that it names.
  pass_filenames: false
  always_run: true
