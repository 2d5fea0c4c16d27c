/** The Windows installer. bin/installer.nsi has its steps, and this file tells that script about the product. */
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { INSTALLATION } from '../../../kernel/installation';
import { runProgram } from '../../electron/system';
import type { Installer } from './installer';

export const windowsInstaller: Installer = {
  extension: 'exe',
  tool: ['makensis', 'nsis'],
  async make({ application, folder, file, scratch, compress }): Promise<void> {
    const { id, executable, version, vendor, product, fileTypes } = application;
    const icon = product.icon?.replace(/\.[^./\\]*$/, '.ico');
    const lines = [
      `!define ID "${id}"`,
      `!define PROGRAM "${executable}"`,
      `!define VERSION "${version}"`,
      `OutFile "${file}"`,
      // A single & would underline the next letter.
      `Name ${text(product.name)} ${text(product.name.replaceAll('&', '&&'))}`,
      compress ? 'SetCompressor /SOLID lzma' : 'SetCompress off',
      ...(icon && existsSync(icon) ? [`Icon "${icon}"`, `UninstallIcon "${icon}"`] : []),
      '!macro Describe',
      `StrCpy $Title ${text(product.name)}`,
      `StrCpy $Vendor ${text(vendor)}`,
      `StrCpy $Shortcut ${text(`${product.name.replace(/[/\\:*?"<>|]/g, '_')}.lnk`)}`,
      '!macroend',
      '!macro ForEachFileType FUNCTION',
      ...fileTypes.flatMap(({ extension, name }) => [
        `StrCpy $Extension "${extension}"`,
        `StrCpy $TypeName ${text(name)}`,
        'Call ${FUNCTION}',
      ]),
      '!macroend',
    ];
    const details = join(scratch, 'product.nsh');
    writeFileSync(details, `\ufeff${lines.join('\n')}\n`);
    const script = join(INSTALLATION, 'bin', 'installer.nsi');
    // makensis reads file names by the locale.
    const env = process.platform === 'linux' ? { LC_ALL: 'C.UTF-8' } : {};
    await runProgram('makensis', ['-V2', '-NOCD', '-INPUTCHARSET', 'UTF8', `-DDETAILS=${details}`, script], {
      cwd: folder,
      env,
    });
  },
};

/**
 * Quotes `value` for NSIS so that no part of it is read as a variable. The NSIS preprocessor has no escape for "${", so
 * that becomes "$ {".
 */
function text(value: string): string {
  const plain = value.replace(/\s+/g, ' ').replace(/\$(?=[{%\\])/g, '$ ');
  return `"${plain.replaceAll('$', () => '$$').replaceAll('"', () => '$\\"')}"`;
}
