#!/usr/bin/env node
require('./bundle/index.js').runCli('1.0.0')
