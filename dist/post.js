if (process.env.STATE_start) require('./bundle/index.js').runPost()
