import { ImageOff } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { toBase64 } from '../../core/engine/bytes-text';
import { formatSize } from '../../core/values/byte-text';
import { Empty } from '../kit';

interface ImageProps {
  title: string;
  mediaType: string;
  bytes: Uint8Array;
}

export function ImageView({ title, mediaType, bytes }: ImageProps): ReactNode {
  const [url, setUrl] = useState<string>();
  const [outcome, setOutcome] = useState<{ url?: string; size?: string }>({});
  useEffect(() => {
    // In an <img> an SVG runs and fetches nothing. Opened in a tab of its own, a blob: URL would have the page's origin.
    if (mediaType === 'image/svg+xml') return setUrl(`data:${mediaType};base64,${toBase64(bytes)}`);
    const made = URL.createObjectURL(new Blob([bytes as BlobPart], { type: mediaType }));
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [mediaType, bytes]);

  if (url === undefined) return null;
  if (outcome.url === url && outcome.size === undefined) {
    return (
      <Empty icon={ImageOff} title={`This ${title} image cannot be shown`}>
        It is damaged, or this browser does not read the format. Save it to a file to try another viewer.
      </Empty>
    );
  }
  return (
    <>
      <div className="value-image">
        <img
          src={url}
          alt={`The stored ${title} image`}
          onLoad={({ currentTarget: image }) =>
            setOutcome({ url, size: `${image.naturalWidth} × ${image.naturalHeight}` })
          }
          onError={() => setOutcome({ url })}
        />
      </div>
      <div className="value-foot muted">{[outcome.size, formatSize(bytes.length)].filter(Boolean).join(', ')}</div>
    </>
  );
}
