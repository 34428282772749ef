export { filetokenizer, linetokenizer, stringtokenizer } from './tokenizers.js'
