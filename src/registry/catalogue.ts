// Generated from all.ts by `npm run bundle`. Do not edit.

export const FILES: (() => Promise<object>)[] = [
  () => import('../conditions/files/available.js'),
  () => import('../conditions/files/can-create-symlink.js'),
  () => import('../conditions/files/checksum.js'),
  () => import('../conditions/files/exists.js'),
  () => import('../conditions/files/filesmatch.js'),
  () => import('../conditions/files/hasfreespace.js'),
  () => import('../conditions/files/isfileselected.js'),
  () => import('../conditions/files/islastmodified.js'),
  () => import('../conditions/files/length.js'),
  () => import('../conditions/files/uptodate.js'),
  () => import('../conditions/github/approvals.js'),
  () => import('../conditions/github/behind.js'),
  () => import('../conditions/github/changed.js'),
  () => import('../conditions/github/checks.js'),
  () => import('../conditions/github/deployment.js'),
  () => import('../conditions/github/issues.js'),
  () => import('../conditions/github/jobs.js'),
  () => import('../conditions/github/label.js'),
  () => import('../conditions/github/release.js'),
  () => import('../conditions/github/tag.js'),
  () => import('../conditions/github/workflow.js'),
  () => import('../conditions/github/latest-release.js'),
  () => import('../conditions/java/antversion.js'),
  () => import('../conditions/java/hasmethod.js'),
  () => import('../conditions/java/issigned.js'),
  () => import('../conditions/java/javaversion.js'),
  () => import('../conditions/java/parsersupports.js'),
  () => import('../conditions/java/scriptcondition.js'),
  () => import('../conditions/logic/and.js'),
  () => import('../conditions/logic/assertions.js'),
  () => import('../conditions/logic/expression.js'),
  () => import('../conditions/logic/not.js'),
  () => import('../conditions/logic/or.js'),
  () => import('../conditions/logic/xor.js'),
  () => import('../conditions/logic/compare.js'),
  () => import('../conditions/network/certificate.js'),
  () => import('../conditions/network/dns.js'),
  () => import('../conditions/network/http.js'),
  () => import('../conditions/network/isreachable.js'),
  () => import('../conditions/network/socket.js'),
  () => import('../conditions/releases/changelog.js'),
  () => import('../conditions/releases/junit.js'),
  () => import('../conditions/releases/published.js'),
  () => import('../conditions/resources/counting.js'),
  () => import('../conditions/resources/isreference.js'),
  () => import('../conditions/resources/resourcecontains.js'),
  () => import('../conditions/resources/resourceexists.js'),
  () => import('../conditions/resources/resourcesmatch.js'),
  () => import('../conditions/services/amqp.js'),
  () => import('../conditions/services/grpc.js'),
  () => import('../conditions/services/kafka.js'),
  () => import('../conditions/services/mongodb.js'),
  () => import('../conditions/services/mysql.js'),
  () => import('../conditions/services/postgres.js'),
  () => import('../conditions/services/redis.js'),
  () => import('../conditions/system/os.js'),
  () => import('../conditions/system/command.js'),
  () => import('../conditions/text/equals.js'),
  () => import('../conditions/text/isfailure.js'),
  () => import('../conditions/text/isset.js'),
  () => import('../conditions/text/istrue.js'),
  () => import('../conditions/text/matches.js'),
  () => import('../conditions/text/satisfies.js'),
  () => import('../conditions/text/substrings.js'),
  () => import('../values/data/documents.js'),
  () => import('../values/data/response.js'),
  () => import('../values/github/api.js'),
  () => import('../values/github/changed-files.js'),
  () => import('../values/github/changed-lines.js'),
  () => import('../values/github/labels.js'),
  () => import('../values/github/last-green.js'),
  () => import('../values/github/latest-release.js'),
  () => import('../values/github/pr.js'),
  () => import('../values/github/previous-release.js'),
  () => import('../values/github/reviews.js'),
  () => import('../values/syntax/arithmetic.js'),
  () => import('../values/syntax/choices.js'),
  () => import('../values/syntax/field.js'),
  () => import('../values/syntax/literal.js'),
  () => import('../values/syntax/names.js'),
  () => import('../values/syntax/text.js'),
  () => import('../values/syntax/workflow-only.js'),
  () => import('../values/versions/parse-version.js'),
  () => import('../values/versions/semver.js'),
  () => import('../conditions/containers/compose.js'),
  () => import('../conditions/containers/container.js'),
  () => import('../conditions/containers/process.js'),
  () => import('../conditions/git/clean.js'),
  () => import('../conditions/git/merged.js'),
  () => import('../conditions/lists/in.js'),
  () => import('../conditions/lists/quantifiers.js'),
  () => import('../conditions/lists/unique.js'),
  () => import('../values/files/glob.js'),
  () => import('../values/files/size.js'),
  () => import('../values/git/commits.js'),
  () => import('../values/git/latest-tag.js'),
  () => import('../values/releases/coverage.js'),
  () => import('../values/releases/sarif.js'),
  () => import('../values/releases/version-of.js'),
  () => import('../values/system/command.js'),
  () => import('../values/system/now.js'),
  () => import('../values/text/conversions.js'),
  () => import('../values/text/format.js'),
  () => import('../values/text/json.js'),
  () => import('../values/text/match.js'),
  () => import('../values/text/number.js'),
  () => import('../values/text/replace.js'),
  () => import('../values/text/split.js'),
  () => import('../values/text/length.js'),
  () => import('../values/lists/count.js'),
  () => import('../values/lists/filter.js'),
  () => import('../values/lists/join.js'),
  () => import('../values/lists/keys.js'),
  () => import('../values/lists/map.js'),
  () => import('../values/lists/sorted.js'),
  () => import('../values/lists/sum.js'),
  () => import('../resources/archives/compressed.js'),
  () => import('../resources/archives/entries.js'),
  () => import('../resources/archives/sets.js'),
  () => import('../resources/collections/mappedresources.js'),
  () => import('../resources/collections/resourcelist.js'),
  () => import('../resources/collections/restrict.js'),
  () => import('../resources/collections/sets.js'),
  () => import('../resources/collections/slices.js'),
  () => import('../resources/collections/sort.js'),
  () => import('../resources/collections/tokens.js'),
  () => import('../resources/collections/concat.js'),
  () => import('../resources/collections/comparators/comparators.js'),
  () => import('../resources/collections/selectors/from-file-selectors.js'),
  () => import('../resources/collections/selectors/compare.js'),
  () => import('../resources/collections/selectors/date.js'),
  () => import('../resources/collections/selectors/facts.js'),
  () => import('../resources/collections/selectors/instanceof.js'),
  () => import('../resources/collections/selectors/logic.js'),
  () => import('../resources/files/dirset.js'),
  () => import('../resources/files/filelist.js'),
  () => import('../resources/files/files.js'),
  () => import('../resources/files/fileset.js'),
  () => import('../resources/files/multirootfileset.js'),
  () => import('../resources/files/path.js'),
  () => import('../resources/files/patterns.js'),
  () => import('../resources/filters/change-lines.js'),
  () => import('../resources/filters/characters.js'),
  () => import('../resources/filters/filterchain.js'),
  () => import('../resources/filters/insert.js'),
  () => import('../resources/filters/select-lines.js'),
  () => import('../resources/filters/string-filters.js'),
  () => import('../resources/filters/tokenizers.js'),
  () => import('../resources/java/on-classpath.js'),
  () => import('../resources/mappers/containers.js'),
  () => import('../resources/mappers/filtermapper.js'),
  () => import('../resources/mappers/glob.js'),
  () => import('../resources/mappers/mapper.js'),
  () => import('../resources/mappers/regexp.js'),
  () => import('../resources/mappers/scriptmapper.js'),
  () => import('../resources/mappers/simple.js'),
  () => import('../resources/properties/propertyresource.js'),
  () => import('../resources/properties/propertyset.js'),
  () => import('../resources/selectors/access.js'),
  () => import('../resources/selectors/containers.js'),
  () => import('../resources/selectors/content.js'),
  () => import('../resources/selectors/counterparts.js'),
  () => import('../resources/selectors/date.js'),
  () => import('../resources/selectors/names.js'),
  () => import('../resources/selectors/namespaced.js'),
  () => import('../resources/selectors/posix.js'),
  () => import('../resources/selectors/refused.js'),
  () => import('../resources/selectors/selector.js'),
  () => import('../resources/selectors/signedselector.js'),
  () => import('../resources/selectors/size.js'),
  () => import('../resources/single/file.js'),
  () => import('../resources/single/string.js'),
  () => import('../resources/single/url.js'),
  () => import('../resources/single/resource.js'),
  () => import('../resources/single/regexp.js'),
  () => import('../tasks/core/condition.js'),
  () => import('../tasks/core/echo.js'),
  () => import('../tasks/core/fail.js'),
  () => import('../tasks/core/sequential.js'),
  () => import('../tasks/core/waitfor.js'),
  () => import('../tasks/definitions/antlib.js'),
  () => import('../tasks/definitions/definers.js'),
  () => import('../tasks/definitions/macrodef.js'),
  () => import('../tasks/definitions/presetdef.js'),
  () => import('../tasks/definitions/scriptdef.js'),
  () => import('../tasks/definitions/typefound.js'),
  () => import('../tasks/files/available.js'),
  () => import('../tasks/files/checksum.js'),
  () => import('../tasks/files/length.js'),
  () => import('../tasks/files/uptodate.js'),
  () => import('../tasks/loading/defaultexcludes.js'),
  () => import('../tasks/loading/file-names.js'),
  () => import('../tasks/loading/loadfile.js'),
  () => import('../tasks/loading/loadproperties.js'),
  () => import('../tasks/loading/local.js'),
  () => import('../tasks/loading/makeurl.js'),
  () => import('../tasks/loading/pathconvert.js'),
  () => import('../tasks/loading/tstamp.js'),
  () => import('../tasks/loading/xmlproperty.js'),
  () => import('../tasks/project/import.js'),
  () => import('../tasks/project/target.js'),
  () => import('../tasks/properties/property.js'),
]

export const KINDS: string[] = [
  "statement",
  "data type that antgate does not implement",
  "resource collection",
  "filter,string filter,filter",
  "condition",
  "value",
  "resource,resource collection",
  "file set,resource collection",
  "resource comparator",
  "resource selector",
  "folder set,resource collection",
  "file list,resource collection",
  "path,resource collection",
  "pattern set",
  "filter",
  "filter chain",
  "string filter,filter",
  "tokenizer",
  "mapper",
  "property set,resource collection",
  "file selector",
  "file selector,file selector",
  "file selector,file selector,file selector",
  "regular expression"
]

export const TABLE = `
(and) 5,76,firstFalse
(antlib) 4,180,antlibCondition 0,180,antlibStatement
(arithmetic) 5,75,arithmetic
(compare) 4,34,compare
(each) 5,77,each
(embedded) 5,79,hole
(field) 5,77,field
(in) 4,89,isIn
(items) 5,77,items
(list) 5,78,list
(literal) 5,78,literal
(name) 5,79,name
(or) 5,76,firstGiven
(plus) 5,75,plus
(target) 0,200,runTarget
(text) 5,80,joined
all 4,90,all
allbutfirst 2,123,allbutfirst
allbutlast 2,123,allbutlast
always 5,81,always
amqp 4,48,amqp
and 4,28,and 9,133,and 20,159,and
ant 0
antcall 0
antlr 0
antstructure 0
antversion 4,22,antversion 0,22,antversionTask
any 4,90,any
api 5,66,api
apply 0
approvals 5,10,approvals 4,10,approvalsCondition
archives 2,118,archives
assertfalse 4,29,assertFalse
assertions 1
asserttrue 4,29,assertTrue
attrib 0
attributenamespacedef 0
augment 0
available 4,0,available 0,186,available
basename 0,191,basename
behind 5,11,behind 4,11,behindCondition
bindtargets 0
blgenclient 0
buildnumber 0
bunzip2 0
bzip2 0
bzip2resource 6,116,bzip2resource
cab 0
cancelled 5,81,cancelled
cancreatesymlink 4,1,canCreateSymlink
case 5,76,firstCase
cccheckin 0
cccheckout 0
cclock 0
ccmcheckin 0
ccmcheckintask 0
ccmcheckout 0
ccmcreatetask 0
ccmkattr 0
ccmkbl 0
ccmkdir 0
ccmkelem 0
ccmklabel 0
ccmklbtype 0
ccmreconfigure 0
ccrmtype 0
ccuncheckout 0
ccunlock 0
ccupdate 0
certificate 4,35,certificate
chainedmapper 18,149,chainedmapper
changed 4,12,changed
changedfiles 5,67,changedFiles
changedlines 5,68,changedLines
changelog 4,40,changelog
checks 4,13,checks
checksum 4,2,checksum 0,187,checksum
chgrp 0
chmod 0
chown 0
classconstants 3
classfileset 2
classloader 0
clean 4,87,clean
command 4,56,command 5,99,commandOutput 6,99,commandResource
commandlauncher 0
commits 5,94,commits
compare 9,129,compare
componentdef 0,181,componentdef
compose 4,84,compose
compositemapper 18,149,compositemapper
concat 2,126,concat
concatfilter 14,144,concatfilter
condition 0,175,condition
container 4,85,container
contains 4,63,contains 9,128,contains 20,160,contains 20,164,rselContains
containsregex 16,146,containsregex
containsregexp 9,128,containsregexp 20,160,containsregexp 20,164,rselContainsregexp
content 8,127,content
copy 0
copydir 0
copyfile 0
copypath 0
count 5,109,count
coverage 5,96,coverage
custom 20,166,custom
cutdirsmapper 18,155,cutdirsmapper
cvs 0
cvschangelog 0
cvspass 0
cvstagdiff 0
cvsversion 0
date 8,127,date 9,130,date 20,162,date
defaultexcludes 0,190,defaultexcludes
delete 0
deletecharacters 16,146,deletecharacters
deltree 0
depend 0 20,161,depend
dependset 0
deployment 4,14,deployment 5,14,deploymentValue
depth 20,163,depth
description 0,200,description
diagnostics 0
difference 2,122,difference
different 20,161,different
dirname 0,191,dirname
dirset 10,134,dirset
dns 4,36,dns
ear 0
echo 0,176,echo
echoproperties 0
echoxml 0
ejbjar 0
endswith 4,63,endsWith
equals 4,57,equals
escapeunicode 14,142,escapeunicode
exec 0
execon 0
executable 20,158,executable
exists 4,3,exists 8,127,exists 9,131,exists
expandproperties 14,144,expandproperties
expression 4,30,expression
extension 1
extension-point 0,200,extensionPoint
extensionset 1
fail 0,177,fail
failure 5,81,failure
file 6,170,file
filelist 11,135,filelist
filename 20,163,filename
files 2,136,files
fileset 7,137,fileset
filesmatch 4,4,filesmatch
filetokenizer 17,147,filetokenizer
filter 0 5,110,filter
filterchain 15,143,filterchain
filtermapper 18,150,filtermapper
filterreader 3
filterset 1
first 2,123,first
firstmatchmapper 18,149,firstmatchmapper
fixcrlf 0 14,142,fixcrlf
flattenmapper 18,155,flattenmapper
format 5,102,format
fromjson 5,103,fromJSON
ftp 0
genkey 0
get 0
glob 5,92,glob
globmapper 18,151,globmapper
grpc 4,49,grpc
gunzip 0
gzip 0
gzipresource 6,116,gzipresource
hasfreespace 4,5,hasfreespace
hashfiles 5,81,hashFiles
hasmethod 4,23,hasmethod
headfilter 14,145,headfilter
hostinfo 0
http 4,37,http
identitymapper 18,155,identitymapper
ignoreblank 16,146,ignoreblank
image 0
imageio 0
import 0,199,importFile
include 0,199,include
input 0
instanceof 9,132,instanceOf
intersect 2,122,intersect
iplanet-ejbc 0
isfailure 4,58,isfailure
isfalse 4,60,isfalse
isfileselected 4,6,isfileselected
islastmodified 4,7,islastmodified
isreachable 4,38,isreachable
isreference 4,44,isreference
isset 4,59,isset
issigned 4,24,issigned
issues 5,15,issues 4,15,issuesCondition
istrue 4,60,istrue
jar 0
jarlib-available 0
jarlib-display 0
jarlib-manifest 0
jarlib-resolve 0
java 0
javac 0
javacc 0
javaconstant 6,148,javaconstant
javadoc 0
javadoc2 0
javah 0
javaresource 6,148,javaresource
javaversion 4,25,javaversion
jdepend 0
jjdoc 0
jjtree 0
jlink 0
jmod 0
jobs 4,16,jobs
join 5,111,join
json 5,64,json
jspc 0
junit 0 4,41,junit
junitlauncher 0
junitreport 0
kafka 4,50,kafka
keys 5,112,keys
label 4,17,label
labels 5,69,labels
last 2,123,last
lastgreen 5,70,lastGreen
latestrelease 4,21,latestReleaseCondition 5,71,latestRelease
latesttag 5,95,latestTag
length 4,8,length 5,108,length 0,188,length
libfileset 2
linecontains 14,145,linecontains
linecontainsregexp 14,145,linecontainsregexp
linetokenizer 17,147,linetokenizer
link 0
loadfile 0,192,loadfile
loadproperties 0,193,loadproperties
loadresource 0,192,loadresource
local 0,194,local
lower 5,101,lower
macrodef 0,182,macrodef
mail 0
majority 9,133,majority 20,159,majority
makeurl 0,195,makeurl
manifest 0
manifestclasspath 0
map 5,113,map
mappedresources 2,119,mappedresources
mapper 18,152,mapper
match 5,104,match
matches 4,61,matches
merged 4,88,merged
mergemapper 18,155,mergemapper
mimemail 0
mkdir 0
modified 20,166,modified
mongodb 4,51,mongodb
move 0
multirootfileset 2,138,multirootfileset
mysql 4,52,mysql
name 8,127,name 9,131,name
native2ascii 0
native2asciifilter 3
netrexxc 0
nice 0
none 9,133,none 20,159,none
not 4,31,not 9,133,not 20,159,not
now 5,100,now
number 5,105,number
or 4,32,or 9,133,or 20,159,or
os 4,55,os
ownedby 20,165,ownedBy
packagemapper 18,151,packagemapper
parallel 0
parsersupports 4,26,parsersupports
parseversion 5,82,parseVersion
patch 0
path 12,139,path
pathconvert 0,196,pathconvert
patternset 13,140,patternset
posixgroup 20,165,posixGroup
posixpermissions 20,165,posixPermissions
postgres 4,53,postgres
pr 5,72,pullRequest
prefixlines 14,141,prefixlines
present 20,161,present
presetdef 0,183,presetdef
previousrelease 5,73,previousRelease
process 4,86,processCondition
projecthelper 0
properties 5,64,properties
property 0,201,property
propertyfile 0
propertyhelper 0
propertyresource 6,156,propertyresource
propertyset 19,157,propertyset
published 4,42,published
pvcs 0
read 5,64,read
readable 9,128,readable 20,158,readable 20,164,rselReadable
record 0
redirector 1
redis 4,54,redis
regexp 23,174,regexp
regexpmapper 18,153,regexpmapper
release 4,18,release
rename 0
renameext 0
replace 0 5,106,replace
replaceregex 16,146,replaceregex
replaceregexp 0
replacestring 16,146,replacestring
replacetokens 14,144,replacetokens
resource 6,173,resource
resourcecontains 4,45,resourcecontains
resourcecount 4,43,resourcecount 0,43,resourcecountTask
resourceexists 4,46,resourceexists
resourcelist 2,120,resourcelist
resources 2,122,resources
resourcesmatch 4,47,resourcesmatch
response 5,65,response
restrict 2,121,restrict
retry 0
reverse 8,127,reverse
reviews 5,74,reviews
rexec 0
rmic 0
rpm 0
sarif 5,97,sarif
satisfies 4,62,satisfies
schemavalidate 0
scp 0
script 0
scriptcondition 4,27,scriptcondition
scriptdef 0,184,scriptdef
scriptfilter 3
scriptmapper 18,154,scriptmapper
scriptselector 21,166,scriptselector
selector 22,167,selector
semver 5,83,semver
sequential 0,178,sequential
serverdeploy 0
setpermissions 0
setproxy 0
signedselector 21,168,signedselector
signjar 0
size 5,93,size 8,127,size 9,131,size 20,169,size
sleep 0
socket 4,39,socket
sort 2,124,sort
sorted 5,114,sorted
sortfilter 14,141,sortfilter
soscheckin 0
soscheckout 0
sosget 0
soslabel 0
sound 0
splash 0
split 5,107,split
sql 0
sshexec 0
sshsession 0
startswith 4,63,startsWith
string 6,171,string
stringtokenizer 17,147,stringtokenizer
stripjavacomments 14,142,stripjavacomments
striplinebreaks 14,142,striplinebreaks
striplinecomments 14,145,striplinecomments
style 0
subant 0
substitution 1
success 5,81,success
suffixlines 14,141,suffixlines
sum 5,115,sum
symlink 0 20,158,symlink
sync 0
tabstospaces 14,142,tabstospaces
tag 4,19,tag
tailfilter 14,145,tailfilter
tar 0
tarentry 6,117,tarentry
tarfileset 7,118,tarfileset
target 0,200,target
taskdef 0,181,taskdef
telnet 0
tempfile 0
tojson 5,103,toJSON
tokenfilter 14,146,tokenfilter
tokens 2,125,tokens
toml 5,64,toml
touch 0
translate 0
trim 5,101,trim 16,146,trim
truncate 0
tstamp 0,197,tstamp
type 8,127,type 9,131,type 20,158,type
typedef 0,181,typedef
typefound 4,185,typefound
union 2,122,union
uniqfilter 16,146,uniqfilter
unique 4,91,unique
unjar 0
unpackagemapper 18,151,unpackagemapper
untar 0
unwar 0
unxz 0
unzip 0
upper 5,101,upper
uptodate 4,9,uptodate 0,189,uptodate
url 6,172,url
verifyjar 0
versionof 5,98,versionOf
vssadd 0
vsscheckin 0
vsscheckout 0
vsscp 0
vsscreate 0
vssget 0
vsshistory 0
vsslabel 0
waitfor 0,179,waitfor
war 0
whichresource 0
wljspc 0
workflow 4,20,workflow
writable 9,128,writable 20,158,writable 20,164,rselWritable
xml 5,64,xml
xmlcatalog 1
xmlproperty 0,198,xmlproperty
xmlvalidate 0
xor 4,33,xor
xslt 0
xz 0
xzresource 6,116,xzresource
yaml 5,64,yaml
zip 0
zipentry 6,117,zipentry
zipfileset 7,118,zipfileset
`
