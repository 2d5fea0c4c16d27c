/** The .deb, for Debian and Ubuntu. The app goes to /opt. */
import {
  chmodSync,
  cpSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { ELECTRON_PACKAGES, runProgram } from '../../electron/system';
import type { Application, FileType } from '../application';
import type { Installer } from './installer';

/** The sizes for which the standard icon theme has a folder. */
const ICON_SIZES = [16, 22, 24, 32, 48, 64, 96, 128, 192, 256, 512];
/** For the keyring, notifications, the trash, and opening links. The app starts without them. */
const RECOMMENDED = 'libsecret-1-0, libnotify4, libglib2.0-bin, xdg-utils';

export const debianPackage: Installer = {
  extension: 'deb',
  tool: ['dpkg-deb', 'dpkg'],
  async make({ application, system, folder, file, scratch, compress }): Promise<void> {
    const { executable: name } = application;
    const root = join(scratch, 'deb');
    const write = (path: string, content: string | Uint8Array, mode = 0o644): void => {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), content, { mode });
    };
    cpSync(folder, join(root, 'opt', name), { recursive: true });
    mkdirSync(join(root, 'usr', 'bin'), { recursive: true });
    symlinkSync(`../../opt/${name}/${name}`, join(root, 'usr', 'bin', name));
    for (const [path, content] of Object.entries(desktopFiles(application))) write(path, content);
    write(`opt/${name}/resources/apparmor-profile`, appArmorProfile(name));
    write('DEBIAN/postinst', afterInstalling(name), 0o755);
    write('DEBIAN/postrm', afterRemoving(name), 0o755);
    write('DEBIAN/control', control(application, system.arch === 'x64' ? 'amd64' : 'arm64', sizeOf(root)));
    setModes(root, join(root, 'opt', name, 'chrome-sandbox'));
    await runProgram('dpkg-deb', ['--root-owner-group', compress ? '-Zxz' : '-Znone', '--build', root, file]);
  },
};

function control({ executable, version, vendor, contact, product }: Application, arch: string, bytes: number): string {
  const about = oneLine(product.about);
  return `Package: ${executable}
Version: ${version}
Architecture: ${arch}
Maintainer: ${oneLine(contact ? `${vendor} <${contact}>` : vendor)}
Installed-Size: ${Math.ceil(bytes / 1024)}
Depends: ${ELECTRON_PACKAGES}
Recommends: ${RECOMMENDED}
Section: misc
Priority: optional
Description: ${oneLine(product.name)}
${about && ` ${about}\n`}`;
}

/** The entry in the desktop's menu, its icon, and the file types. The desktop's own packages notice these files. */
function desktopFiles({ executable, product, fileTypes }: Application): Record<string, string | Uint8Array> {
  const typeOf = ({ extension, mediaType }: FileType): string =>
    mediaType ?? `application/x-${executable}-${encodeURIComponent(extension).replaceAll('%', '')}`;
  const entry = Object.entries({
    Type: 'Application',
    Name: product.name,
    Comment: product.about,
    Exec: `/opt/${executable}/${executable} %F`,
    Icon: product.icon && executable,
    Categories: 'Utility;',
    StartupWMClass: product.name,
    MimeType: fileTypes.map((type) => `${typeOf(type)};`).join(''),
  }).flatMap(([key, value]) => (value ? `${key}=${oneLine(value).replaceAll('\\', '\\\\')}\n` : []));
  const files: Record<string, string | Uint8Array> = {
    [`usr/share/applications/${executable}.desktop`]: `[Desktop Entry]\n${entry.join('')}`,
  };
  if (product.icon) {
    const icon = readFileSync(product.icon);
    // A PNG file has its width here. Desktops scale an icon that is larger than its folder says.
    const width = icon.length >= 20 ? icon.readUInt32BE(16) : 0;
    const size = ICON_SIZES.findLast((one) => one <= width) ?? ICON_SIZES[0];
    files[`usr/share/icons/hicolor/${size}x${size}/apps/${executable}.png`] = icon;
  }
  if (fileTypes.length > 0) {
    const types = fileTypes.map((type) => {
      const name = oneLine(type.name).replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
      const comment = type.mediaType ? '' : `<comment>${name}</comment>`;
      return `  <mime-type type="${typeOf(type)}">${comment}<glob pattern="*.${type.extension}"/></mime-type>\n`;
    });
    files[`usr/share/mime/packages/${executable}.xml`] = `<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
${types.join('')}</mime-info>
`;
  }
  return files;
}

/** Chromium builds its sandbox from user namespaces. Ubuntu 24.04 allows those only to a program that has a profile. */
function appArmorProfile(name: string): string {
  return `abi <abi/4.0>,
include <tunables/global>

profile ${name} /opt/${name}/${name} flags=(unconfined) {
  userns,
  include if exists <local/${name}>
}
`;
}

/** An AppArmor before version 4 could not read the profile, and does not need it. */
function afterInstalling(name: string): string {
  return `#!/bin/sh
set -e
profile="$DPKG_ROOT/etc/apparmor.d/opt.${name}"
if [ "$1" = configure ] && [ -e "$DPKG_ROOT/etc/apparmor.d/abi/4.0" ]; then
  cp "$DPKG_ROOT/opt/${name}/resources/apparmor-profile" "$profile"
  if [ -z "$DPKG_ROOT" ] && aa-enabled --quiet 2>/dev/null; then
    apparmor_parser --replace "$profile" || echo "The AppArmor profile of ${name} is loaded at the next boot." >&2
  fi
fi
`;
}

function afterRemoving(name: string): string {
  return `#!/bin/sh
set -e
profile="$DPKG_ROOT/etc/apparmor.d/opt.${name}"
if { [ "$1" = remove ] || [ "$1" = purge ]; } && [ -e "$profile" ]; then
  if [ -z "$DPKG_ROOT" ] && aa-enabled --quiet 2>/dev/null; then
    apparmor_parser --remove "$profile" || true
  fi
  rm "$profile"
fi
`;
}

/**
 * Makes the files readable for all users, whatever the builder's umask. Also sets up the sandbox's helper, which
 * systems without user namespaces need.
 */
function setModes(root: string, sandboxHelper: string): void {
  for (const path of pathsIn(root)) {
    const stats = lstatSync(path);
    const mode = path === sandboxHelper ? 0o4755 : stats.mode & 0o100 ? 0o755 : 0o644;
    if (!stats.isSymbolicLink()) chmodSync(path, mode);
  }
}

function sizeOf(root: string): number {
  return pathsIn(root).reduce((sum, path) => sum + lstatSync(path).size, 0);
}

function pathsIn(root: string): string[] {
  return ['', ...readdirSync(root, { recursive: true, encoding: 'utf8' })].map((path) => join(root, path));
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}
