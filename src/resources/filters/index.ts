export { prefixlines, sortfilter, suffixlines } from './change-lines.js'
export { escapeunicode, fixcrlf, stripjavacomments, striplinebreaks, tabstospaces } from './characters.js'
export { filterchain } from './filterchain.js'
export { concatfilter, expandproperties, replacetokens } from './insert.js'
export {
  headfilter,
  linecontains,
  linecontainsregexp,
  striplinecomments,
  tailfilter,
} from './select-lines.js'
export { containsregex, deletecharacters, ignoreblank, replaceregex } from './string-filters.js'
export { replacestring, tokenfilter, trim, uniqfilter } from './string-filters.js'
export { filetokenizer, linetokenizer, stringtokenizer } from './tokenizers.js'
