/** The parts of Ant that antgate leaves out. The reference generates its lists from this file. */

export interface Refusal {
  /** The text that follows the element's name in the error. */
  reason: string
  /** The names of the elements, separated by spaces. */
  names: string
}

export const REFUSED_TASKS: Refusal[] = [
  {
    reason: 'would change files, and antgate changes nothing',
    names:
      'antstructure attrib buildnumber bunzip2 bzip2 cab chgrp chmod chown copy copydir copyfile copypath ' +
      'delete deltree depend dependset ear echoxml ejbjar fixcrlf gunzip gzip image imageio jar jarlib-manifest jlink jmod ' +
      'junitreport link manifest mkdir move native2ascii patch propertyfile record rename renameext replace ' +
      'replaceregexp setpermissions style symlink sync tar tempfile touch translate truncate unjar untar unwar ' +
      'unxz unzip war xslt xz zip',
  },
  {
    reason: 'would run a program or a compiler, and antgate only checks',
    names:
      'antlr apply blgenclient exec execon genkey iplanet-ejbc java javac javacc javadoc javadoc2 javah jdepend ' +
      'jjdoc jjtree jspc junit junitlauncher netrexxc rmic rpm script signjar verifyjar wljspc',
  },
  {
    reason: 'would act on a server or a repository, and antgate only checks',
    names:
      'cccheckin cccheckout cclock ccmcheckin ccmcheckintask ccmcheckout ccmcreatetask ccmkattr ccmkbl ccmkdir ' +
      'ccmkelem ccmklabel ccmklbtype ccmreconfigure ccrmtype ccuncheckout ccunlock ccupdate cvs cvschangelog ' +
      'cvspass cvstagdiff cvsversion ftp get jarlib-resolve mail mimemail pvcs rexec scp serverdeploy soscheckin ' +
      'soscheckout sosget soslabel sql sshexec sshsession telnet vssadd vsscheckin vsscheckout vsscp vsscreate ' +
      'vssget vsshistory vsslabel',
  },
  {
    reason: 'would start another build, which antgate does not do; name the target in depends',
    names: 'ant antcall subant',
  },
  {
    reason: 'is meant for someone at the screen, and antgate runs unattended',
    names: 'diagnostics echoproperties input jarlib-display sound splash',
  },
  {
    reason: 'would change how Ant itself works, and antgate does not run Ant',
    names: 'attributenamespacedef classloader commandlauncher nice projecthelper propertyhelper setproxy',
  },
  {
    reason: 'is a task of Ant that antgate does not implement',
    names:
      'augment bindtargets hostinfo jarlib-available manifestclasspath parallel retry ' +
      'schemavalidate sleep whichresource xmlvalidate',
  },
]

/** Types, grouped by kind. Each may be defined at the top level, but using it is an error. */
export const REFUSED_TYPES = {
  other: 'assertions extension extensionSet filterset redirector substitution xmlcatalog',
  collections: 'classfileset libfileset',
  filters: 'classconstants filterreader native2asciifilter scriptfilter',
}

/** Tasks that only configure refused tasks, and are therefore ignored. */
export const IGNORED_TASKS = 'filter'
